"""Many cases: against two actuarial libraries, at two sizes, and with reports."""

import random
import statistics
import tempfile
import timeit
from collections.abc import Iterator
from pathlib import Path

import actuarialmath
import pyliferisk
from measure import LECALC, Cost, compare, finish, in_turn, judge, run

from lecalc.reference.bundled import bundled_rows

METHODS = 5
CHANCES = [float(row["qx"]) for row in bundled_rows("us-2024", "male")]
PER_THOUSAND = [0, *(q * 1000 for q in CHANCES)]


def cases(count: int) -> Iterator[dict[str, object]]:
    """Every case differs, in its fractional age and in its rate."""
    chance = random.Random(count)
    for number in range(count):
        age = chance.uniform(5, 80)
        rate = CHANCES[int(age)] * 1.2 + chance.uniform(0.001, 0.05)
        sex = chance.choice(["male", "female"])
        yield {"id": number, "age": f"{age:.2f}", "sex": sex, "mortality_rate": f"{rate:.6f}"}


def sheet(folder: Path, count: int) -> Path:
    path = folder / f"{count}.csv"
    lines = (",".join(map(str, case.values())) for case in cases(count))
    path.write_text("\n".join(["id,age,sex,mortality_rate", *lines]))
    return path


def files(folder: Path, count: int) -> Path:
    (folder / str(count)).mkdir()
    for case in cases(count):
        text = "".join(f"{key}: {value}\n" for key, value in case.items())
        (folder / str(count) / f"{case['id']}.yaml").write_text(text)
    return folder / str(count)


def with_pyliferisk() -> float:
    return pyliferisk.ex(pyliferisk.MortalityTable(nt=PER_THOUSAND), 30)


def with_actuarialmath() -> float:
    return actuarialmath.LifeTable().set_table(q=dict(enumerate(CHANCES))).e_x(30, curtate=False)


def sheets(folder: Path) -> None:
    small, large = (
        [*LECALC, "batch", sheet(folder, count), "-o", folder / "out.csv"]
        for count in (10_000, 100_000)
    )
    fewer, more, one_core = in_turn(3, small, large, [*large, "--jobs", 1])
    ours = more.seconds / 100_000 / METHODS
    for name, peer, most in (
        ("pyliferisk", with_pyliferisk, 1 / 2),
        ("actuarialmath", with_actuarialmath, 1 / 15),
    ):
        assert abs(peer() - 48.09) < 0.1
        theirs = statistics.median(timeit.repeat(peer, number=200, repeat=9)) / 200
        judge(
            f"a life table / {name}",
            ours / theirs,
            most,
            f"{ours * 1e3:.4f} ms / {theirs * 1e3:.4f} ms",
        )
        judge(
            f"a life table / {name}, with --jobs 1",
            one_core.seconds / 100_000 / METHODS / theirs,
            None,
        )
    compare("100,000 cases / 10,000", more, fewer, 11)
    judge("memory in MB at 100,000 cases, all processes", more.megabytes, 500)
    workbook = run(*large[:-1], folder / "out.xlsx")
    judge(
        "seconds for 100,000 cases to a workbook",
        workbook.seconds,
        None,
        f"{workbook.megabytes:.0f} MB",
    )
    many = run(*LECALC, "batch", files(folder, 10_000), "-o", folder / "out.csv")
    judge(
        "seconds for a folder of 10,000 case files", many.seconds, None, f"{many.megabytes:.0f} MB"
    )


def reports(folder: Path) -> None:
    fifty = files(folder, 50)
    command = [*LECALC, "batch", fifty, "--reports", folder / "reports", "--jobs", 2]
    plutoprint = run(*command, "--pdf-engine", "plutoprint")
    weasyprint = ["--pdf-engine", "weasyprint"]
    together = run(*command, *weasyprint)
    compare("50 PDF reports with plutoprint / with WeasyPrint", plutoprint, together, 0.4)
    apart = sum(run(*LECALC, "report", one, *weasyprint).seconds for one in sorted(fifty.iterdir()))
    compare("50 PDF reports / 50 separate runs", together, Cost(apart, 0), 0.4)
    judge("seconds for the same again, unchanged", run(*command).seconds, None)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sheets(Path(scratch))
        reports(Path(scratch))
    finish()
