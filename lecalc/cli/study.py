"""lecalc parity, lecalc backtest and lecalc yll"""

from pathlib import Path
from typing import Annotated, Any

import typer

from lecalc.cli import exhibits, options
from lecalc.errors import refusal
from lecalc.plain_data import plain

PopulationOption = Annotated[
    str, options.text_option("The general population's life table.", "TABLE")
]
PeriodOption = Annotated[
    str | None, options.text_option("Which period of the table's file.", "PERIOD")
]


def _age(help: str) -> Any:
    return typer.Option(min=0, max=110, metavar="AGE", help=help, show_default=False)


def _sexes(typed: str) -> list[str]:
    from lecalc.reading.names import SEXES

    if typed.lower() == "both":
        return SEXES.values
    return [options.parsed("--sex", SEXES.parse, typed)]


def parity(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="Columns from_age and to_age (or age), deaths, person_years."
        ),
    ],
    table: PopulationOption,
    sex: Annotated[str, options.text_option("male, female, or both for their mean rates.", "SEX")],
    from_age: Annotated[int, _age("Leave out the bands that start below this age.")] = 0,
    period: PeriodOption = None,
    confidence: exhibits.Confidence = "95%",
    sheet: options.SheetName = None,
    output: exhibits.Output = None,
    as_json: options.Json = False,
    force: options.Force = False,
    quiet: options.Quiet = False,
) -> None:
    """Estimate the age at which a condition's relative risk declines to 1."""
    import numpy as np

    from lecalc.output.charts import study as study_charts
    from lecalc.study.counts import read_counts
    from lecalc.study.parity import estimate_parity
    from lecalc.study.population import period_table

    exhibit = exhibits.Exhibit(
        "exhibit-parity.html", output, [file, Path(table)], as_json, force, quiet
    )
    counts, notices = read_counts(file, sheet)
    youngest = max(counts[0].from_age, from_age)
    sexes = _sexes(sex)
    tables = [period_table(table, each_sex, youngest, period=period) for each_sex in sexes]
    rates = np.mean([normal.rates.rates for normal in tables], axis=0)
    used = [band for band in counts if band.from_age >= from_age]
    result = estimate_parity(used, rates, exhibits.level(confidence), notices, str(file))
    figures = plain(result) | {"table": tables[0].info.id}
    context = {
        "parity": result,
        "file": file.name,
        "sexes": sexes,
        "charts": study_charts,
        "tables": [tables[0].info],
    }
    exhibit.give(figures, context, result.warnings)


def backtest(
    truth: Annotated[
        str, typer.Argument(metavar="TRUTH", help="The known rates: a life table's id or file.")
    ],
    table: PopulationOption,
    sex: Annotated[str, options.text_option("The sex to take from the table.", "SEX")],
    anchor_age: Annotated[list[int], _age("Hide the rates past this age. May be repeated.")],
    truth_sex: Annotated[str | None, options.text_option("Default: the same sex.", "SEX")] = None,
    at_age: Annotated[
        list[int] | None, _age("Also compare life expectancies at this later age. May be repeated.")
    ] = None,
    parity_age: Annotated[float, typer.Option(min=31, metavar="AGE", help="For ldr.")] = 100,
    period: PeriodOption = None,
    output: exhibits.Output = None,
    as_json: options.Json = False,
    force: options.Force = False,
    quiet: options.Quiet = False,
) -> None:
    """Measure each method's error against death rates that are known."""
    from lecalc.mortality.methods import Decline
    from lecalc.output.charts import study as study_charts
    from lecalc.reading.names import SEXES
    from lecalc.study.backtest import run_backtest
    from lecalc.study.population import period_table

    inputs = [Path(truth), Path(table)]
    exhibit = exhibits.Exhibit("exhibit-backtest.html", output, inputs, as_json, force, quiet)
    if not parity_age > 30:
        raise refusal("this is not an age.", key="--parity-age")
    if at_age and min(at_age) < min(anchor_age):
        raise refusal("this is below every anchor age, where nothing is hidden.", key="--at-age")
    sex = options.parsed("--sex", SEXES.parse, sex)
    truth_sex = options.parsed("--truth-sex", SEXES.parse, truth_sex or sex)
    known = period_table(truth, truth_sex, min(anchor_age), condition=True)
    normal = period_table(table, sex, min(anchor_age), period=period)
    decline = Decline(parity_age)
    result = run_backtest(known.rates.rates, normal.rates, anchor_age, at_age or [], decline)
    mean_errors = {
        method: summary.mean_error if summary else None
        for method, summary in result.summary.items()
    }
    figures = {
        "errors": mean_errors,
        "summary": plain(result.summary),
        "trials": plain(result.trials),
        "reasons": result.reasons,
    }
    context = {
        "test": result,
        "known": known,
        "normal": normal,
        "decline": decline,
        "charts": study_charts,
        "tables": [known.info, normal.info],
    }
    exhibit.give(figures, context)


def _normal(sex: str) -> Any:
    help = f"A published {sex} life expectancy at birth, in place of the table's."
    return typer.Option(min=1, max=125, metavar="YEARS", help=help, show_default=False)


def _share_of_births(typed: str) -> float:
    from lecalc.reading.numbers import parse_quantity

    share = options.parsed("--incidence", parse_quantity, typed).value
    if not 0 < share < 1:
        message = f"'{typed}' is not a share of births. Write 1/660, or 1.5 per 1000."
        raise refusal(message, key="--incidence")
    return share


def yll(
    condition_table: Annotated[
        str,
        typer.Argument(metavar="CONDITION_TABLE", help="Such as down-syndrome-1979, or a file."),
    ],
    incidence: Annotated[str, options.text_option("The share of births, such as 1/660.", "SHARE")],
    table: Annotated[
        str, options.text_option("The general population's. Default: us.", "TABLE")
    ] = "us",
    sex: Annotated[str, options.text_option("male, female or both (default).", "SEX")] = "both",
    normal_male: Annotated[float | None, _normal("male")] = None,
    normal_female: Annotated[float | None, _normal("female")] = None,
    period: PeriodOption = None,
    output: exhibits.Output = None,
    as_json: options.Json = False,
    force: options.Force = False,
    quiet: options.Quiet = False,
) -> None:
    """Count the years of life lost through a congenital condition, per 1,000 births."""
    from lecalc.study.population import period_table
    from lecalc.study.years_lost import BIRTHS, together, years_lost

    inputs = [Path(condition_table), Path(table)]
    exhibit = exhibits.Exhibit("exhibit-yll.html", output, inputs, as_json, force, quiet)
    share = _share_of_births(incidence)
    stated = {"male": normal_male, "female": normal_female}
    by_sex = {}
    for each_sex in _sexes(sex):
        affected = period_table(condition_table, each_sex, 0, condition=True)
        population = period_table(table, each_sex, 0, period=period)
        normal = stated[each_sex]
        if normal is None:
            normal = float(population.rates.life_expectancies[0])
        lost = years_lost(affected.rates.rates, normal, share)
        if not lost.first_term >= 0:
            raise refusal(
                f"{each_sex}s live longer in {condition_table} than normal, so no years are lost."
            )
        by_sex[each_sex] = lost
    total = together(list(by_sex.values()))
    figures = plain(total) | {"incidence": share, "by_sex": plain(by_sex)}
    context = {
        "total": total,
        "by_sex": by_sex,
        "stated": stated,
        "incidence": share,
        "one_in": 1 / share,
        "affected": share * BIRTHS,
        "tables": [affected.info, population.info],
    }
    exhibit.give(figures, context)
