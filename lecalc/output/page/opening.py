"""Showing a written report in the program that the system uses for its kind of file."""

import os
import subprocess
import sys
from pathlib import Path

# xdg-open may last as long as the viewer does. One that has not failed by now has started it.
_SECONDS_TO_FAIL = 2


def open_file(path: Path) -> bool:
    """Whether it opened. The name goes through no shell, and cannot be taken for an option."""
    name = str(path.absolute())
    try:
        if sys.platform == "win32":
            os.startfile(name)
            return True
        opener = subprocess.Popen(
            ["open" if sys.platform == "darwin" else "xdg-open", name],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        return opener.wait(_SECONDS_TO_FAIL) == 0
    except subprocess.TimeoutExpired:
        return True
    except OSError:
        return False
