"""Consent, its form and register, and the rights of patients."""
