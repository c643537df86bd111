"""The program's start. What is set here must come before the libraries are imported."""

import atexit
import contextlib
import gc
import os
import sys


def main() -> None:
    # The arrays are tiny, so threads only cost time to start; batch uses processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Imports make many objects and no garbage, and at exit nothing needs collecting.
    gc.set_threshold(100_000, 5, 5)
    atexit.register(gc.freeze)
    from lecalc import cli

    try:
        cli.main()
    except SystemExit as done:
        # `calc` writes no file and starts no process. Unloading the libraries would take longer
        # than its arithmetic.
        if sys.argv[1:2] == ["calc"] and not done.code:
            with contextlib.suppress(OSError, AttributeError):
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(0)
        raise


if __name__ == "__main__":
    main()
