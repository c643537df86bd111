"""Compiled code, kept between runs in the user's own cache folder.

What is loaded from here is run. So a folder or file that someone else could have written is never
read, and nor is a damaged one. Whatever goes wrong, the caller just compiles again.
"""

import hashlib
import marshal
import os
import stat
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from types import CodeType

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _users_caches() -> Path:
    """Where the system keeps a user's caches. Raises RuntimeError if the user has no home."""
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches"
    if sys.platform == "win32":
        variable, usual = "LOCALAPPDATA", "AppData/Local"
    else:
        variable, usual = "XDG_CACHE_HOME", ".cache"
    named = Path(os.environ.get(variable, ""))
    return named if named.is_absolute() else Path.home() / usual


def _is_own(status: os.stat_result) -> bool:
    if sys.platform == "win32":  # which gives no owner, and keeps others out of LOCALAPPDATA
        return True
    return status.st_uid == os.geteuid()


def _is_private(status: os.stat_result) -> bool:
    """Whether the user alone can change it."""
    if sys.platform == "win32":
        return True
    return _is_own(status) and not status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)


def _private_folder() -> Path | None:
    """Nothing is made in another's home, as `sudo` would otherwise do."""
    try:
        caches = _users_caches()
        if not caches.exists() and _is_own(caches.parent.stat()):
            caches.mkdir(mode=0o700, exist_ok=True)
        if not _is_own(caches.stat()):
            return None
        folder = caches / "lecalc"
        folder.mkdir(mode=0o700, exist_ok=True)
        return folder if _is_private(folder.stat()) else None
    except (OSError, RuntimeError):
        return None


def _file_for(name: str) -> Path | None:
    folder = _private_folder()
    if folder is None:
        return None
    return folder / f"{hashlib.sha256(os.fsencode(name)).hexdigest()[:32]}.code"


def _checksum(made_from: bytes, code: bytes) -> bytes:
    return hashlib.sha256(made_from + code).digest()


def load(name: str, made_from: bytes) -> CodeType | None:
    """The code stored under this name, if it is whole and was made from the very same things."""
    file = _file_for(name)
    if file is None:
        return None
    try:
        status = file.lstat()
        if not stat.S_ISREG(status.st_mode) or not _is_private(status):
            return None
        content = file.read_bytes()
    except OSError:
        return None
    checksum, marshalled = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if checksum != _checksum(made_from, marshalled):
        return None
    code: CodeType = marshal.loads(marshalled)
    return code


def store(name: str, made_from: bytes, code: CodeType) -> None:
    """Replaces what had this name, in one step, as another run may be reading it."""
    file = _file_for(name)
    if file is None:
        return
    marshalled = marshal.dumps(code)
    with suppress(OSError):
        descriptor, partial = tempfile.mkstemp(".part", dir=file.parent)
        try:
            with os.fdopen(descriptor, "wb") as stream:
                stream.write(_checksum(made_from, marshalled) + marshalled)
            Path(partial).replace(file)
        finally:
            Path(partial).unlink(missing_ok=True)
