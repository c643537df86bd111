"""On Windows, writing to a closed pipe raises EINVAL, where other systems raise BrokenPipeError.

It is translated at the pipe itself, so that an EINVAL from anywhere else is still a failure.
"""

import errno
import io
import os
import stat
import sys
from typing import Any

_WINDOWS = sys.platform == "win32"


class _Pipe(io.RawIOBase):
    def __init__(self, stream: Any) -> None:
        self._stream = stream  # which would close the pipe if it were collected
        self._raw = getattr(stream.buffer, "raw", stream.buffer)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def write(self, data: Any) -> Any:
        try:
            return self._raw.write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
            raise


def _translating(stream: Any) -> Any:
    try:
        if not stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode):
            return stream
    except (AttributeError, OSError, ValueError):  # there is no file behind it
        return stream
    stream.flush()
    return io.TextIOWrapper(
        io.BufferedWriter(_Pipe(stream)),
        stream.encoding,
        stream.errors,
        line_buffering=stream.line_buffering or stream.write_through,
    )


def name_closed_pipes() -> None:
    if _WINDOWS:
        sys.stdout, sys.stderr = _translating(sys.stdout), _translating(sys.stderr)
