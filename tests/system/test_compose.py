"""The commands of docker-compose.yml, run without Docker."""

import re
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
    assert re.findall(r"(\w+):-", COMPOSE) == ["ANALYSIS_PROCESSES"]
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == [
        "migrate"
    ]


def test_one_service_builds_the_image_and_the_others_wait_for_it():
    ours = {name: service for name, service in SERVICES.items() if service["image"] == "kstride"}
    assert ours.pop("migrate")["build"] == "."
    for service in ours.values():
        assert "build" not in service
        assert service["pull_policy"] == "never"  # the name on a public registry is not ours
        assert "migrate" in service["depends_on"]
        assert service["stop_grace_period"]
        assert service["env_file"][0]["path"] == ".env"
        assert "worker" not in service["command"] or "--concurrency" in service["command"]


@pytest.mark.services
@pytest.mark.long
def test_each_command_starts_and_passes_its_health_check(tmp_path):
    port = str(free_port())

    def local(words):
        swaps = {"0.0.0.0": "127.0.0.1", "/tmp/": f"{tmp_path}/", "$$": "$", ":8000": f":{port}"}
        swaps["${ANALYSIS_PROCESSES:-2}"] = "2"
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
            assert wait_for(lambda name=name: is_healthy(SERVICES[name]), poll_s=1)
