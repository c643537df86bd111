"""Running work on several cores, in order, with a bounded amount under way."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

from lecalc.errors import OutputError

T = TypeVar("T")
# Like the built-in map, for one iterable.
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]
_MAX_WORKERS = 60  # Windows allows no more


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), _MAX_WORKERS)
    return min(os.cpu_count() or 1, _MAX_WORKERS)


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def _start_worker() -> None:
    """Workers write no files. Ctrl-C is the parent's to handle, and they end when it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


# If a worker dies part-way through sending a result, the pool waits for the rest of it for ever.
# The next two functions get round that, through parts that the pool offers no public way to.


def _result(pool: Any, future: Future[T]) -> T:
    while not wait([future], timeout=0.5).done:
        if any(worker.exitcode for worker in list(pool._processes.values())):
            raise BrokenProcessPool
    return future.result()


def _abandon(pool: Any) -> None:
    """Once every writing end of its pipe is closed, the pool sees that nothing more will come."""
    for worker in list(pool._processes.values()):
        worker.kill()
    pool._result_queue._writer.close()


@contextmanager
def ordered_map(jobs: int) -> Iterator[Mapper]:
    if jobs == 1:
        yield map
        return
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)

    def mapper(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        waiting: deque[Future[Any]] = deque()
        for item in items:
            waiting.append(pool.submit(function, item))
            if len(waiting) > 3 * jobs:
                yield _result(pool, waiting.popleft())
        while waiting:
            yield _result(pool, waiting.popleft())

    try:
        pool.submit(int).result()  # forks the workers before a progress bar starts its thread
        yield mapper
    except BaseException as error:
        _abandon(pool)
        if not isinstance(error, BrokenProcessPool):
            raise
        raise OutputError(
            "a worker process was killed, perhaps for lack of memory. Earlier results are as they "
            "were. Run the command again, perhaps with --jobs 1."
        ) from None
    finally:
        pool.shutdown()
