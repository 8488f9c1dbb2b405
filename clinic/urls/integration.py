"""API tokens and webhooks."""

from django.urls import path

from clinic.views.integration import tokens, webhooks

urlpatterns = [
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<uuid:token_id>/revoke/", tokens.revoke, name="token-revoke"),
    path("tokens/<uuid:token_id>/grant/", tokens.grant, name="token-grant"),
    path("webhooks/", webhooks.webhooks, name="webhooks"),
    path("webhooks/<uuid:webhook_id>/", webhooks.log, name="webhook"),
    path("webhooks/<uuid:webhook_id>/remove/", webhooks.remove, name="webhook-remove"),
    path("deliveries/<uuid:delivery_id>/resend/", webhooks.resend, name="delivery-resend"),
]
