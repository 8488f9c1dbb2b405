"""The commands of docker-compose.yml, run without Docker."""

import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml

from tests.system.service import CHECKOUT, free_port, on_services, running, wait_for

COMPOSE = (CHECKOUT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]


def test_there_is_no_default_secret_and_every_lasting_service_has_a_health_check():
    assert "${SECRET_KEY:?" in COMPOSE
    assert ":-" not in COMPOSE
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == [
        "migrate"
    ]


@pytest.mark.services
def test_each_command_starts_and_passes_its_health_check(tmp_path):
    port = str(free_port())

    def local(words):
        swaps = {"0.0.0.0": "127.0.0.1", "/tmp/": f"{tmp_path}/", "$$": "$", ":8000": f":{port}"}
        for old, new in swaps.items():
            words = [word.replace(old, new) for word in words]
        return words

    def is_healthy(service):
        kind, *check = local(service["healthcheck"]["test"])
        command = check if kind == "CMD" else ["sh", "-c", *check]
        return subprocess.run(command, env=environment, capture_output=True).returncode == 0

    with on_services() as environment, ExitStack() as started:
        environment["PATH"] = f"{Path(sys.executable).parent}:{environment['PATH']}"
        environment |= {"SECRET_KEY": "a key", "KSTRIDE_URL": "https://kstride.example.org"}
        environment["KSTRIDE_DATA"] = str(tmp_path)
        subprocess.run(SERVICES["migrate"]["command"], env=environment, check=True)
        for name in ("web", "scheduler", "worker", "quick-worker"):
            started.enter_context(running(local(SERVICES[name]["command"]), environment, tmp_path))
            assert wait_for(lambda name=name: is_healthy(SERVICES[name]))
