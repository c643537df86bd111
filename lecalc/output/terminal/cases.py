"""What `calc`, `check` and `batch` show of cases in the terminal."""

from collections.abc import Iterable
from typing import Any

from lecalc import words
from lecalc.assessment.result import Assessment
from lecalc.output.terminal.console import say, show_table
from lecalc.reading.dates import long_date
from lecalc.reading.document import key_name
from lecalc.reading.text import WINDOWS_1252
from lecalc.words import fixed, money


def _who(result: Assessment) -> str:
    case = result.case
    return (
        f"{case.inputs.name or case.id}: {case.sex}, aged {words.plain(case.age, 2)} on "
        f"{long_date(case.valuation_date)}"
    )


def _headline(result: Assessment) -> list[tuple[str, str]]:
    years, info = result.life_expectancy, result.tables.reference.info
    rows = [
        ("Life expectancy", f"{fixed(years)} more years, to age {fixed(result.case.age + years)}")
    ]
    if interval := result.interval:
        label = words.sentence(words.interval_name(interval.kind, interval.level))
        part = ", for part of the evidence only" * result.opinion.findings.partly_limited
        rows.append((label, words.interval_ends(interval.kind, *interval[:2]) + part))
    if bound := result.walkers_lower_bound:
        ages = (fixed(result.case.age + end) for end in (bound, years))
        rows[0] = (
            rows[0][0],
            f"{fixed(bound)} to {fixed(years)} more years, to age {' to '.join(ages)}",
        )
        rows[1:] = [(f"{label} of the upper bound", ends) for label, ends in rows[1:]]
        rows.append(("Lower bound, if walking stops", f"{fixed(bound)}, for one who self-feeds"))
    if fed := result.if_still_fed_by_others:
        rows.append(("The same, if fed by others", fixed(fed.life_expectancy)))
    if (whole := result.whole_years) is not None:
        rows.append(("In whole years", str(whole)))
    if result.risk_factors:
        rows.append(("Before risk factors", fixed(result.risk_factors[0].before)))
        rows += [(f"  {s.factor.given.name}", words.signed(s.change)) for s in result.risk_factors]
    if result.opinion.steps:
        rows.append(("Before adjustments", fixed(result.opinion.steps[0].before)))
    return [
        *rows,
        ("Normal life expectancy", fixed(result.normal_life_expectancy)),
        ("Percent of normal", f"{fixed(result.percent_of_normal, 0)}%"),
        ("Years gained" if result.years_lost < 0 else "Years lost", fixed(abs(result.years_lost))),
        ("Median survival", fixed(result.median_survival)),
        *(
            (f"Chance of reaching {one.age:g}", words.chance(one.chance))
            for one in result.survival_to
        ),
        ("Current death rate", f"{words.significant(result.current_rate)} per person-year"),
        ("Method", words.METHODS[result.method]),
        ("Table", f"{info.id} {info.period}".strip()),
    ]


def _years(value: float | None) -> str:
    return "none" if value is None else fixed(value)


def show_summary(result: Assessment) -> None:
    show_table(None, _headline(result), title=_who(result), bold_row=0)
    # From a life expectancy, the other methods' figures and biases are not about this opinion.
    if result.method in result.methods and not (result.opinion.findings.target or result.is_normal):
        show_table(
            ["Method", "Life expectancy", "Median", "Published bias"],
            [
                (
                    words.sentence(words.METHODS[name]),
                    _years(one.life_expectancy),
                    _years(one.median_survival),
                    words.bias(name),
                )
                for name, one in result.methods.items()
            ],
            align="lrrr",
            bold_row=[*result.methods].index(result.method),
        )
    if result.uk_bases:
        rows = [(b.title, _years(b.normal), _years(b.life_expectancy)) for b in result.uk_bases]
        show_table(["Basis", "Normal", "This person"], rows, align="lrr")
    if damages := result.damages:
        figures = [
            ("Life multiplier", fixed(damages.life_multiplier, 2)),
            ("Term-certain multiplier", fixed(damages.term_certain_multiplier, 2)),
            ("Equivalent age", fixed(damages.equivalent_age)),
        ]
        if damages.ogden:
            figures.append(("Ogden multiplier, as printed", fixed(damages.ogden.multiplier, 2)))
        if damages.present_value is not None:
            figures.append(("Present value", money(damages.present_value, damages.currency)))
        figures += [
            (
                f"  by {words.BASES[basis]}" + " (used)" * (basis == damages.multiplier),
                money(total, damages.currency),
            )
            for basis, total in damages.present_values.items()
        ]
        if lower := result.if_walking_stops and result.if_walking_stops.damages:
            figures.append(("Multiplier at the lower bound", fixed(lower.multiplier_used, 2)))
            if lower.present_value is not None:
                value = money(lower.present_value, lower.currency)
                figures.append(("Present value at the lower bound", value))
        title = f"Damages at {words.percent(damages.discount_rate)}"
        show_table(None, figures, title=title, align="lr")


def show_interpretation(result: Assessment) -> None:
    """How the case was understood, with everything that had to be interpreted."""
    origin = result.case.origin
    say(f"{origin.name}: ok")
    say(f"  {_who(result)}")
    say(f"  Evidence: {result.case.evidence}. Method: {result.method}. Table: {result.table}.")
    for reading in origin.readings:
        line = origin.line_of(reading.path)
        where = f"line {line}, " if line else ""
        say(f"  {where}{key_name(reading.path)}: '{reading.typed}' is read as {reading.meaning}")
    tabled = [
        stage.tabled for stage in result.case.kind.stages if stage.tabled and stage.tabled.choice
    ]
    for study, weights, _ in [*tabled, *(f.tabled for f in result.case.risk_factors if f.tabled)]:
        say(f"  {study.id}: {words.MEASURES[study.measure].lower()}, for {' and '.join(weights)}.")
    if origin.encoding == WINDOWS_1252:
        say("  The file is not UTF-8 and was read as Windows-1252. Check any accented letters.")
    for info in (table.info for table in result.tables.used):
        if info.imported:
            period = f" Period {info.period}." if info.period else ""
            say(f"  {info.id}:{period} {' '.join(info.reading)}")


def show_rows(columns: list[str], rows: Iterable[dict[str, Any]]) -> None:
    def cells(row: dict[str, Any]) -> list[str]:
        if row["life_expectancy"] is None:
            return [row["id"], "", "", "error"]
        kind = row["interval_kind"]
        interval = kind and words.interval_ends(kind, row["lower"], row["upper"])
        figures = [
            words.fixed(row["life_expectancy"]),
            interval or "",
            f"{row['percent_of_normal']:.0f}%",
        ]
        change = [] if row.get("change") is None else [words.signed(row["change"], 2)]
        return [row["id"], words.plain(row["age"], 1), row["sex"], *figures, *change]

    headings = ["Case", "Age", "Sex", "Life expectancy", "Interval", "Of normal"]
    show_table(headings + ["Change"] * ("change" in columns), map(cells, rows), align="lrlrrrr")
