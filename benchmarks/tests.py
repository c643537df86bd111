"""The test suite's time against an earlier commit's: `python benchmarks/tests.py [COMMIT]`."""

import argparse
import compileall
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import ROOT, finish, judge

RELEASE_1_1 = "33d2dd7"


def check_out(commit: str, folder: Path) -> Path:
    """The tests look for other people's files in ../shared, so the copy is given the same."""
    checkout = folder / "checkout"
    # A clone has only the branches' names, so any other name is resolved first.
    resolve = ["git", "rev-parse", "--verify", f"{commit}^{{commit}}"]
    full_hash = subprocess.check_output(resolve, cwd=ROOT, text=True).strip()
    subprocess.run(["git", "clone", "-q", "--shared", "--no-checkout", ROOT, checkout], check=True)
    subprocess.run(["git", "checkout", "-q", "--detach", full_hash], cwd=checkout, check=True)
    shared = ROOT.parent / "shared"
    if shared.is_dir():
        (folder / "shared").symlink_to(shared.resolve(), target_is_directory=True)
    return checkout


def suite_seconds(name: str, checkout: Path) -> float:
    """PYTHONPATH makes the tests, and the processes that they start, use that checkout's lecalc."""
    compileall.compile_dir(checkout / "lecalc", quiet=1)
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider"]
    start = time.perf_counter()
    done = subprocess.run(command, cwd=checkout, env=environment, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode != 0:
        sys.exit(
            f"{done.stdout}{done.stderr}\nThe tests of {name} fail, so their time says nothing."
        )
    print(f"{name}: {done.stdout.splitlines()[-1]}", flush=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default=RELEASE_1_1, help="default: %(default)s")
    commit = parser.parse_args().commit
    with tempfile.TemporaryDirectory() as folder:
        earlier = suite_seconds(commit, check_out(commit, Path(folder)))
    current = suite_seconds("this checkout", ROOT)
    judge(
        f"The tests / those of {commit}",
        current / earlier,
        0.5,
        f"{current:.0f} s / {earlier:.0f} s",
    )
    finish()


if __name__ == "__main__":
    main()
