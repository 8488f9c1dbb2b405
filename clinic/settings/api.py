"""REST framework, its schema and webhooks."""

from clinic.settings.environment import env

API_APPS = ["rest_framework"]

# Webhooks go nowhere else. An entry is a host (HTTPS), or an origin such as http://10.0.0.5:8080.
WEBHOOK_HOSTS: list[str] = env.list("WEBHOOK_HOSTS", default=[])
