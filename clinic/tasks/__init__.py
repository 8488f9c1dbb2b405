"""Celery tasks. Each calls one service, and its message holds ids only."""
