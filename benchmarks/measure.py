"""Timing whole processes, and reporting each figure against its target."""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, NoReturn

ROOT = Path(__file__).resolve().parent.parent
LECALC = [sys.executable, "-m", "lecalc"]
# lecalc starts numpy with one thread, so whatever it is compared with does too.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# An installed package is compiled, as the libraries that it is compared with are.
compileall.compile_dir(ROOT / "lecalc", quiet=1)
_missed: list[str] = []


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def _tree_megabytes(pid: int) -> float:
    """The resident memory of a process and its workers, with shared pages counted in each."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0.0
    own = pages * os.sysconf("SC_PAGE_SIZE") / 1e6
    return own + sum(_tree_megabytes(int(child)) for child in children)


def run(*command: object, code: int = 0) -> Cost:
    """Memory is sampled from /proc, so it is measured on Linux only."""
    with tempfile.TemporaryFile() as errors:
        peak = 0.0
        polls = 0
        start = time.perf_counter()
        process = subprocess.Popen(
            [str(word) for word in command], stdout=subprocess.DEVNULL, stderr=errors
        )
        while process.poll() is None:
            polls += 1
            if polls % 10 == 0:
                peak = max(peak, _tree_megabytes(process.pid))
            time.sleep(0.002)
        seconds = time.perf_counter() - start
        errors.seek(0)
        assert process.returncode == code, errors.read().decode()
    return Cost(seconds, peak)


def typical(costs: list[Cost]) -> Cost:
    """The median time and the greatest memory."""
    seconds = statistics.median(cost.seconds for cost in costs)
    return Cost(seconds, max(cost.megabytes for cost in costs))


def in_turn(rounds: int, *commands: list[object]) -> list[Cost]:
    """Each command's typical cost. They alternate, so that noise falls on all."""
    costs: list[list[Cost]] = [[] for _ in commands]
    for _ in range(rounds):
        for command, its_costs in zip(commands, costs, strict=True):
            its_costs.append(run(*command))
    return [typical(its_costs) for its_costs in costs]


def judge(what: str, value: float, limit: float | None, detail: str = "", least: float = 0) -> None:
    """Prints a figure beside its target. With no `limit`, there is no target."""
    if limit is None:
        target = ""
    elif least:
        target = f"target {least:g} to {limit:g}"
    else:
        target = f"at most {limit:g}"
    if limit is not None and not least <= value <= limit:
        _missed.append(what)
        detail = f"MISSED  {detail}"
    print(f"{what:<58}{value:>9.3f}  {target:<18}{detail}", flush=True)


def compare(what: str, ours: Cost, theirs: Cost, limit: float | None) -> None:
    times = f"{ours.seconds:.2f} s / {theirs.seconds:.2f} s"
    judge(what, ours.seconds / theirs.seconds, limit, times)


def finish() -> NoReturn:
    sys.exit(1 if _missed else 0)


def run_parts(description: str | None, *parts: Callable[[Path], None]) -> NoReturn:
    """Runs the parts that the command line names, or all. Each is given an empty folder."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("part", nargs="*", help=f"{', '.join(by_name)}. Default: all of them.")
    names = parser.parse_args().part
    for name in names:
        if name not in by_name:
            parser.error(f"'{name}' is not one of: {', '.join(by_name)}.")
    for name in names or by_name:
        with tempfile.TemporaryDirectory() as scratch:
            by_name[name](Path(scratch))
    finish()
