"""Arbitrary, mutated and oversized input ends in a result or a user's error."""

import json
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SAMPLE_FOLDER, SAMPLES, TABLES, linux_only, process

from lecalc import InputError, assess, make_case
from lecalc.case.keys import homes
from lecalc.case.loading import case_from, parse_case_document
from lecalc.output.page.report import report_page

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

VALUES = [
    *("0", "1", "-1", "0.5", "1e-300", "1e14", "110", "125", "100%", "0%", "nan", "²", "١٢", "[]"),
    *("{}", "[[1]]", "[~]", "{a: b}", "~", "*a", "&a x", '"\\e"', "1/0", "19 per 1", "uk", "rr"),
]
fragments = st.sampled_from([*VALUES, *":,-[]{}#'\"|\n\t ;+", "", ".", "\n  ", "male"]) | st.text(
    max_size=4
)


@st.composite
def mutated(draw, texts):
    text = draw(st.sampled_from(texts))
    for _ in range(draw(st.integers(1, 3))):
        lines = text.split("\n")
        at = draw(st.integers(0, len(lines) - 1))
        line, cut = lines[at], draw(st.integers(0, len(lines[at])))
        value, key = draw(st.sampled_from(VALUES)), draw(st.sampled_from(sorted(homes())))
        lines[at] = draw(
            st.sampled_from(
                [
                    line[:cut] + draw(fragments) + line[cut + draw(st.integers(0, 6)) :],
                    f"{line.rpartition(':')[0]}: {value}",
                    f"{line.rpartition(',')[0]},{value}",
                    f"{line}\n{key}: {value}",
                    f"{line}\n{line}",
                    "",
                ]
            )
        )
        text = "\n".join(lines)
    return text.encode()


def ends_well(make):
    with suppress(InputError):
        result = assess(make())
        json.dumps(result.to_dict(), allow_nan=False)
        assert 0 < result.life_expectancy < 126
        assert "Life expectancy" in report_page(result).html


@settings(max_examples=600)
@given(mutated([path.read_text() for path in SAMPLES]) | st.binary() | st.text().map(str.encode))
def test_the_case_reader(data):
    ends_well(lambda: case_from(parse_case_document(data, "case.yaml"), SAMPLE_FOLDER, "case"))


ROWS = [line.split(",") for line in (TABLES / "us-2024.csv").read_text().split()[1:102]]
TABLE_TEXTS = [
    "\n".join(["sex,age,qx,ex", *map(",".join, ROWS)]),
    "\n".join(["age,2025,2026,2027", *(",".join([age, q, q, q]) for _, age, q, _ in ROWS)]),
    "\n".join(["age,mx", *(f"{a}-{int(a) + 4},{q}" for _, a, q, _ in ROWS[:100:5]), "100+,0.4"]),
    (TABLES / "down-syndrome-1979.csv").read_text(),
]


@settings(max_examples=400)
@given(mutated(TABLE_TEXTS) | st.binary() | st.text().map(str.encode), st.booleans())
def test_the_table_reader(data, as_condition):
    name = Path(f"{hash(data)}.csv")
    name.write_bytes(data)
    use = (
        {"condition_table": str(name)} if as_condition else {"table": str(name), "relative_risk": 2}
    )
    ends_well(lambda: make_case({"age": 30, "sex": "male", "valuation_date": "2026-12-01", **use}))


def oversized():
    with Path("case.yaml").open("wb") as stream:
        stream.truncate(2 << 30)


def alias_bomb():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 15)]
    Path("case.yaml").write_text("\n".join(["a0: &a0 [x]", *levels]))


def deep_nesting():
    Path("case.yaml").write_text("age: " + "[" * 400_000 + "]" * 400_000)


def deep_json():
    Path("case.yaml").write_text('{"age":' * 100_000 + "1" + "}" * 100_000)


def with_table(name):
    Path("case.yaml").write_text(f"age: 30\nsex: male\nrelative_risk: 2\ntable: {name}")


def unpacks_hugely():
    with (
        zipfile.ZipFile("big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package,
        package.open("xl/worksheets/sheet1.xml", "w") as part,
    ):
        for _ in range(1100):
            part.write(b" " * (1 << 20))
    with_table("big.xlsx")


def far_corner():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "age", 1
    book.save("wide.xlsx")
    with_table("wide.xlsx")


@linux_only
@pytest.mark.parametrize(
    "make", [oversized, alias_bomb, deep_nesting, deep_json, unpacks_hugely, far_corner]
)
def test_refused_within_a_gigabyte(make, monkeypatch):
    import resource

    monkeypatch.delenv("OPENBLAS_NUM_THREADS")  # threads take memory, so lecalc must limit its own
    make()
    cap = (1 << 30, 1 << 30)
    done = process(
        "calc", "case.yaml", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, cap)
    )
    assert done.returncode == 2
    assert "limit" in done.stderr


@linux_only
def test_a_device_named_as_a_table_is_not_read(attempt):
    attempt(relative_risk=2, table="/dev/zero").refused("not an ordinary file")
