import pytest
from django.db import transaction

from clinic.celery import app


@pytest.fixture
def letters(monkeypatch, mailoutbox):
    """What has been e-mailed, with each Celery message handled as soon as it is sent."""

    app.loader.import_default_modules()
    monkeypatch.setattr(app, "send_task", lambda name, **_options: app.tasks[name]())
    monkeypatch.setattr(transaction, "on_commit", lambda step, **_options: step())
    return mailoutbox
