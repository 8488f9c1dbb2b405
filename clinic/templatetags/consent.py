"""A patient's consent, for pages that are given only the patient."""

from django import template

from clinic.services.consent_rule import current_consent

register = template.Library()
register.simple_tag(current_consent)
