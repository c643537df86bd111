"""What `lecalc tables` shows."""

import math
from dataclasses import asdict
from typing import Any

from lecalc import words
from lecalc.output.terminal.console import say, show_table
from lecalc.reference.catalogue import TableInfo, aliases, bundled_tables
from lecalc.reference.table import MortalityTable, PeriodTable, ProjectedTable
from lecalc.study_tables.files import bundled_ids, bundled_study
from lecalc.words import fixed


def _described(info: TableInfo) -> dict[str, Any]:
    names = [alias for alias, table in aliases().items() if table == info.id]
    described = asdict(info) | {"aliases": names}
    return {key: value for key, value in described.items() if value and key != "notices"}


def catalogue_json() -> list[dict[str, Any]]:
    return [_described(info) for info in bundled_tables().values()]


def show_catalogue() -> None:
    rows = [
        (
            one["id"] + "".join(f"\n({alias})" for alias in one.get("aliases", [])),
            one["kind"],
            f"{one['publication']}. {one['edition']}. {one['licence']}.",
        )
        for one in catalogue_json()
    ]
    show_table(["Id (alias)", "Kind", "Source"], rows)
    studies = map(bundled_study, bundled_ids())
    show_table(
        ["Study", "Gives", "Source"],
        [(s.id, words.MEASURES[s.measure], s.citation) for s in studies],
    )
    say("The figures come from public copies, not from the publishers' own sites.")
    say("`lecalc tables ID` shows a table's figures and how far they are checked.")


def _rows(table: MortalityTable, born: int) -> list[dict[str, Any]]:
    start = table.first_age
    if isinstance(table, ProjectedTable):
        start = min(max(start, table.first_year - born), table.last_age)
    reference = table.reference(start, born + start)
    published = table.published if isinstance(table, PeriodTable) else {}
    return [
        {
            "age": age,
            "q": -math.expm1(-reference.rates[age]),
            "life_expectancy": float(reference.life_expectancies[age]),
            "published_life_expectancy": published.get(age),
        }
        for age in range(start, max([table.last_age, *published]) + 1)
    ]


def _readings(tables: list[MortalityTable]) -> list[str]:
    """What differs between the sexes is said for each, and the rest once."""
    shared = [s for s in tables[0].info.reading if all(s in one.info.reading for one in tables)]
    own = [
        f"{one.sex.capitalize()}s: {sentence}"
        for one in tables
        for sentence in one.info.reading
        if sentence not in shared
    ]
    return own + shared


def table_json(
    tables: list[MortalityTable], periods: list[str], born: int | None, this_year: int
) -> dict[str, Any]:
    first = tables[0]
    described = _described(first.info) | ({"periods": periods} if periods else {})
    if first.info.reading:
        described["reading"] = _readings(tables)
    if isinstance(first, ProjectedTable):
        born = born or min(max(this_year, first.first_year), first.last_year) - first.first_age
        described |= {"years": [first.first_year, first.last_year], "born": born}
        described.pop("periods", None)
    return described | {"figures": {table.sex: _rows(table, born or 0) for table in tables}}


def show_figures(table: dict[str, Any]) -> None:
    periods = table.get("periods", [])
    about = {
        "Kind": table["kind"],
        "Country": table.get("country"),
        "Source": table.get("publication"),
        "Edition": table.get("edition"),
        "Licence": table.get("licence"),
        "Copied from": table.get("copy"),
        "Period": table.get("period"),
        "Periods in the file": len(periods) > 1
        and f"{len(periods)}, {periods[-1]} to {periods[0]}",
        "Years": "years" in table
        and "{} to {}; shown for births in ".format(*table["years"]) + str(table["born"]),
        "Reading": " ".join(table.get("reading", [])),
        "Checked": table.get("checked"),
        "SHA-256": table["fingerprint"],
    }
    show_table(None, [row for row in about.items() if row[1]], title=table["title"])
    for sex, rows in table["figures"].items():
        show_table(
            ["Age", "Chance of dying", "Life expectancy", "As published"],
            [
                (
                    row["age"],
                    fixed(row["q"], 6),
                    fixed(row["life_expectancy"], 2),
                    "" if (ex := row["published_life_expectancy"]) is None else fixed(ex, 2),
                )
                for row in rows
            ],
            title=sex.capitalize(),
            align="rrrr",
        )
