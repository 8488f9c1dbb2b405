"""The data folder of the embedded service: its lock, secret, address and broker socket."""

import fcntl
import hashlib
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

MAX_SOCKET_PATH_BYTES = 100  # the kernel's limit is 104 to 108


class FolderInUseError(Exception):
    pass


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """The kernel drops the lock when its holder dies, so a power cut leaves nothing stale."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise FolderInUseError(f"Another Kstride is already running on {folder}.") from None
        os.register_at_fork(after_in_child=lock.close)  # or a lingering child would hold it
        yield


def write_private(path: Path, text: str) -> None:
    """Readable by its owner alone, and never seen half written."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False, encoding="utf-8") as draft:
        draft.write(text)
        draft.flush()
        os.fsync(draft.fileno())
    Path(draft.name).replace(path)


def secret_key_path(folder: Path) -> Path:
    return folder / "secret_key"


def url_path(folder: Path) -> Path:
    return folder / "url"


def ensure_secret_key(folder: Path) -> None:
    if not secret_key_path(folder).exists():
        write_private(secret_key_path(folder), secrets.token_urlsafe(50))


def broker_socket(folder: Path) -> Path:
    """In the folder, unless its path is too long for a socket or would not survive in a URL."""
    socket = folder / "broker.sock"
    if len(bytes(socket)) <= MAX_SOCKET_PATH_BYTES and socket.as_uri() == f"file://{socket}":
        return socket
    digest = hashlib.sha256(bytes(folder)).hexdigest()[:16]
    return Path(tempfile.gettempdir()) / f"kstride-{digest}.sock"
