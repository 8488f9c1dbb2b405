"""`kstride backup` and `kstride restore`."""

import json
import os
import signal
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import click

from analytics.core import UnusableFileError, check_format_version
from clinic.manage import django_running
from clinic.operations.backup.manifest import (
    FORMAT_VERSION,
    MANIFEST_NAME,
    SECRET_KEY_NAME,
    Manifest,
)
from clinic.operations.embedded.command import data_option
from clinic.runtime.data_folder import ensure_secret_key, secret_key_path, write_private


@click.command()
@click.argument("target", type=click.Path(dir_okay=False, resolve_path=True, path_type=Path))
@data_option
def backup(target: Path, folder: Path) -> None:
    """Copy the database and every stored file into TARGET, a zip. The service may keep running."""
    if target.exists():
        raise UnusableFileError(str(target), "It exists, and a backup is never overwritten.")
    os.environ["KSTRIDE_DATA"] = str(folder)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # stop as tidily as for Ctrl-C
    with django_running():
        from clinic.operations.backup.write import write_backup

        try:
            missing = write_backup(target)
        except OSError as error:
            raise click.ClickException(f"No backup was made: {error.strerror}.") from None
    click.echo(f"Wrote {target}. It holds patients' records: keep it encrypted.")
    if missing:
        raise click.ClickException(
            "These stored files were missing. If they changed during the backup, another will "
            "have them; otherwise they are lost from the storage.\n" + "\n".join(missing)
        )


@click.command()
@click.argument("source", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_option
def restore(source: Path, folder: Path) -> None:
    """Load a backup into an empty installation, embedded or on DATABASE_URL."""
    os.environ["KSTRIDE_DATA"] = str(folder)
    os.umask(0o077)  # the database is for this account alone
    with _open_checked(source) as archive:
        manifest = Manifest.model_validate_json(archive.read(MANIFEST_NAME))
        _provide_secret_key(archive, folder)
        with django_running():
            from clinic.operations.backup.restore import has_same_key, restore_backup

            restore_backup(archive, manifest)
    click.echo(f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M} UTC.")
    if not has_same_key(manifest):
        click.echo(
            "Warning: SECRET_KEY is not the one of the backup. Add that one to "
            "SECRET_KEY_FALLBACKS, or authenticator apps will stop working.",
            err=True,
        )


def _open_checked(source: Path) -> ZipFile:
    try:
        archive = ZipFile(source)
        version = json.loads(archive.read(MANIFEST_NAME))["format_version"]
        if archive.testzip():
            raise BadZipFile
    except (BadZipFile, EOFError, KeyError, ValueError, zlib.error):
        raise UnusableFileError(str(source), "It is damaged, or is not a backup.") from None
    check_format_version(version, FORMAT_VERSION)
    return archive


def _provide_secret_key(archive: ZipFile, folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if os.environ.get("SECRET_KEY") or secret_key_path(folder).exists():
        return
    if SECRET_KEY_NAME in archive.namelist():
        write_private(secret_key_path(folder), archive.read(SECRET_KEY_NAME).decode())
    ensure_secret_key(folder)
