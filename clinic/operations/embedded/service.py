"""Starting the database, broker, workers and site."""

import gc
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import click

from clinic.manage import django_running
from clinic.operations.embedded.broker import broker_command
from clinic.operations.embedded.programs import external_program, one_off_program, site_and_workers
from clinic.operations.embedded.supervisor import ProgramFailedError, Supervisor, run_in_a_fork
from clinic.runtime.data_folder import (
    FolderInUseError,
    broker_socket,
    ensure_secret_key,
    exclusive,
    url_path,
    write_private,
)

HOST = "127.0.0.1"
SHARED_MODULES = (
    "clinic.wsgi",
    "clinic.tasks",
    "celery.apps.beat",
    "celery.apps.worker",
    "celery.bin.celery",
    "celery.concurrency.prefork",
    "kombu.transport.redis",
)


@contextmanager
def running_service(folder: Path, port: int) -> Iterator[Supervisor]:
    """`DATABASE_URL` and `REDIS_URL`, where set, take the place of the embedded ones."""
    os.umask(0o077)  # the database and the logs are for this account alone
    try:
        with exclusive(folder), Supervisor(folder / "logs") as supervisor:
            _check_port_is_free(port)
            ensure_secret_key(folder)
            os.environ["KSTRIDE_DATA"] = str(folder)
            url = os.environ.setdefault("KSTRIDE_URL", f"http://{HOST}:{port}")
            write_private(url_path(folder), url)
            os.environ["CELERY_SKIP_CHECKS"] = "1"  # they run once, here
            if not os.environ.get("REDIS_URL"):
                broker = broker_command(broker_socket(folder), folder)
                supervisor.start(external_program("broker", broker))
            supervisor.start(one_off_program("warm-up", "analytics.warm_up"))
            _load_shared_modules()
            run_in_a_fork(_check_and_migrate)
            for program in site_and_workers(f"{HOST}:{port}"):
                supervisor.start(program)
            yield supervisor
    except (FolderInUseError, ProgramFailedError) as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(f"{error.filename or folder}: {error.strerror}.") from None


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _check_port_is_free(port: int) -> None:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            message = f"Port {port} cannot be used ({error.strerror}). Choose another with --port."
            raise click.ClickException(message) from None


def _check_and_migrate() -> None:
    from django.core import checks
    from django.core.management import call_command
    from django.db import connection

    from clinic.operations.checks import CHECKS

    with django_running():
        for fault in checks.run_checks(tags=[checks.Tags.security]):
            if fault.is_serious():
                raise click.ClickException(fault.msg)
            click.echo(f"Warning: {fault.msg}", err=True)
        call_command("migrate", verbosity=0, skip_checks=True)
        if not (key := CHECKS["key"].run()).works:
            click.echo(f"Warning: {key.text}", err=True)
        connection.close()


def _load_shared_modules() -> None:
    with django_running():
        for module in SHARED_MODULES:
            import_module(module)
    gc.collect()
    gc.freeze()  # or each fork's collector would write to these pages, and so copy them
