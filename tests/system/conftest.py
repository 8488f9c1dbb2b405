import pytest
from django.db import connection

from clinic.celery import app
from tests.system.cluster import Cluster


@pytest.fixture
def cluster(transactional_db, clinic, settings, tmp_path, monkeypatch):
    """This process plays the web server: it shares the workers' database, storage and broker."""
    storage = settings.STORAGES["default"] | {"OPTIONS": {"location": tmp_path / "files"}}
    settings.STORAGES = settings.STORAGES | {"default": storage}
    with Cluster(tmp_path, connection.settings_dict["NAME"]) as started:
        send_task = app.send_task

        def send_to_the_cluster(*arguments, **options):
            with app.connection_for_write(started.broker_url) as broker:
                return send_task(*arguments, connection=broker, **options)

        monkeypatch.setattr(app, "send_task", send_to_the_cluster)
        started.start_broker()
        yield started
