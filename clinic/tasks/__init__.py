"""Celery tasks. Each calls a service, which finds its work in the database."""
