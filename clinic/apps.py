from django.apps import AppConfig
from django.utils.translation import gettext

from analytics.words import translate_with


class ClinicConfig(AppConfig):
    name = "clinic"
    verbose_name = "Kstride"

    def ready(self) -> None:
        translate_with(gettext)
