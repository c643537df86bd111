"""What is printed to a closed pipe is dropped, and the command goes on.

A reader such as `head` may leave at any moment. That must not decide which files are written, or
the exit code. It is dealt with at the stream itself, so that no command need think of it, and so
that the same error from anywhere else is still a failure.
"""

import errno
import io
import os
import stat
import sys
from typing import Any

_WINDOWS = sys.platform == "win32"


def _reader_has_left(error: OSError) -> bool:
    if _WINDOWS and error.errno == errno.EINVAL:
        return True
    return isinstance(error, BrokenPipeError | ConnectionResetError)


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
            if _reader_has_left(error):
                return len(data)
            raise


def _is_pipe(stream: Any) -> bool:
    """Some shells and editors join programs with a socket in place of a pipe."""
    try:
        mode = os.fstat(stream.fileno()).st_mode
    except (AttributeError, OSError, ValueError):  # there is no file behind it
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)


def _safe_to_print_to(stream: Any) -> Any:
    if stream is None:  # it was closed from the start, as by `2>&-`
        return open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123
    if not _is_pipe(stream):
        return stream
    stream.flush()
    return io.TextIOWrapper(
        io.BufferedWriter(_Pipe(stream)),
        stream.encoding,
        stream.errors,
        line_buffering=stream.line_buffering or stream.write_through,
    )


def outlive_closed_pipes() -> None:
    sys.stdout = _safe_to_print_to(sys.stdout)
    sys.stderr = _safe_to_print_to(sys.stderr)
