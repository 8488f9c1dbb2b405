from importlib import import_module

from django.apps import AppConfig


class SecurityConfig(AppConfig):
    name = "clinic.security"

    def ready(self) -> None:
        for module in ("account_events", "checks", "reads", "sessions"):
            import_module(f"{self.name}.{module}")  # each registers its receivers or checks
