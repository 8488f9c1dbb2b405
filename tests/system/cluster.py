"""Real workers, a scheduler and a broker around the test's own Postgres database."""

import os
import signal
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

import redis

from clinic.operations.embedded.broker import find_server
from tests.system.service import clean_environment, free_port, running, wait_for

CELERY = [sys.executable, "-m", "celery", "--app", "clinic.celery", "--quiet"]
WORKER = ["worker", "--without-mingle", "--without-gossip", "--include", "tests.system.hazards"]


class Cluster(ExitStack):
    def __init__(self, folder, database_name):
        super().__init__()
        self.folder, self.port = folder, free_port()
        self.broker_url = f"redis://127.0.0.1:{self.port}/0"
        self.environment = clean_environment(
            DATABASE_URL=urlsplit(os.environ["DATABASE_URL"])._replace(path=database_name).geturl(),
            REDIS_URL=self.broker_url,
            SECRET_KEY=os.environ["SECRET_KEY"],
            KSTRIDE_DATA=str(folder),
            KSTRIDE_HAZARDS=str(folder),
            KSTRIDE_JOB_SILENCE_S="4",
            CELERY_SKIP_CHECKS="1",  # they would load every page into each worker
        )

    def start_broker(self):
        """A server of the test's own, since the test may kill it."""
        arguments = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        command = [find_server(), *arguments, "--logfile", self.folder / "broker.log"]
        self.broker = self.enter_context(running(command, self.environment))
        wait_for(self._broker_answers)

    def kill_broker(self):
        self.broker.kill()
        self.broker.wait()

    def empty_broker(self):
        self._broker_client().flushall()

    def start_worker(self, concurrency=2, queues="analysis,quick", pool="prefork"):
        options = ["--queues", queues, "--pool", pool, "--concurrency", str(concurrency)]
        return self._start([*CELERY, *WORKER, *options])

    def start_scheduler(self):
        return self._start([*CELERY, "beat"])

    def hold(self, point):
        (self.folder / f"{point}.reached").unlink(missing_ok=True)
        (self.folder / f"{point}.hold").touch()

    def wait_at(self, point, count=1):
        """The ids of the processes that are waiting at the point."""
        reached = self.folder / f"{point}.reached"
        wait_for(lambda: reached.exists() and len(reached.read_text().splitlines()) >= count)
        return [int(line) for line in reached.read_text().splitlines()]

    def release(self, point):
        (self.folder / f"{point}.hold").unlink(missing_ok=True)

    def is_asked_for_more_analyses(self):
        """A worker has fetched every message, and is waiting on the broker for another."""
        broker = self._broker_client()
        return broker.llen("analysis") == 0 and broker.info("clients")["blocked_clients"] > 0

    def _start(self, command):
        return self.enter_context(running(command, self.environment, stop=signal.SIGKILL))

    def _broker_client(self):
        return redis.Redis("127.0.0.1", self.port, retry=None)

    def _broker_answers(self):
        try:
            return self._broker_client().ping()
        except redis.ConnectionError:
            return False
