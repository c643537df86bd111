"""The program's start. What is set here must come before the libraries are imported."""

import atexit
import gc
import os


def main() -> None:
    # The arrays are too small for threads to help, and a batch has a process on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A batch and a PDF make many objects and little garbage, so it is searched for less often.
    gc.set_threshold(100_000, 5, 5)
    # Python's search for garbage as it exits would take a fifth of the time of `lecalc calc`.
    atexit.register(gc.freeze)
    from lecalc import cli

    cli.main()


if __name__ == "__main__":
    main()
