"""The administrator's tabs, and the audit trail's words."""

from django import template
from django.utils.translation import gettext as _

from clinic import audit_words

register = template.Library()
register.filter(audit_words.action_name)
register.filter(audit_words.place_name)
register.filter(audit_words.details)


@register.simple_tag
def administration_tabs() -> list[tuple[str, str]]:
    return [
        ("administration", _("Consent")),
        ("consent-forms", _("Consent form")),
        ("people", _("People")),
        ("audit", _("Audit trail")),
        ("retention", _("Retention")),
        ("clinic-settings", _("Settings")),
        ("thresholds", _("Thresholds")),
        ("installed-models", _("Models")),
        ("tokens", _("API tokens")),
        ("webhooks", _("Webhooks")),
        ("status", _("Status")),
    ]
