import pytest
from django.db import connection

from tests.system.cluster import Cluster


@pytest.fixture
def cluster(transactional_db, clinic, settings, tmp_path, monkeypatch):
    """This process plays the web server: it shares the workers' database, storage and broker."""
    storage = settings.STORAGES["default"] | {"OPTIONS": {"location": tmp_path / "files"}}
    settings.STORAGES = settings.STORAGES | {"default": storage}
    with Cluster(tmp_path, connection.settings_dict["NAME"]) as started:
        monkeypatch.setenv("CELERY_BROKER_WRITE_URL", started.broker_url)
        started.start_broker()
        yield started
