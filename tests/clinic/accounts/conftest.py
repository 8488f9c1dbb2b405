import pytest
from django.db import transaction

from clinic.celery import app
from clinic.tasks import mail


@pytest.fixture
def letters(monkeypatch, mailoutbox):
    """What has been e-mailed, with each Celery message handled as soon as it is sent."""

    def deliver(name, arguments):
        assert name == mail.send.name
        assert not any("@" in argument for argument in arguments)
        mail.send(*arguments)

    monkeypatch.setattr(app, "send_task", deliver)
    monkeypatch.setattr(transaction, "on_commit", lambda step, **_options: step())
    return mailoutbox
