"""REST framework, its schema and webhooks."""

API_APPS = ["rest_framework"]
