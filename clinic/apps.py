"""The app's configuration, which gives `analytics` its translations and registers receivers."""

from importlib import import_module

from django.apps import AppConfig
from django.db.backends.signals import connection_created

from analytics.core import translate_with
from clinic.runtime.sqlite import prepare_connection
from clinic.runtime.wording import translate


class ClinicConfig(AppConfig):
    name = "clinic"
    verbose_name = "Kstride"

    def ready(self) -> None:
        translate_with(translate)
        connection_created.connect(prepare_connection)
        import_module("clinic.accounts.events")  # registers its receivers
