"""lecalc fit"""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lecalc.cli import exhibits, options
from lecalc.errors import refusal
from lecalc.output.files import check_distinct, check_target, write_whole
from lecalc.output.terminal.console import progress

if TYPE_CHECKING:
    from lecalc.reference.table import PeriodTable
    from lecalc.study.fit import Fit
    from lecalc.study.subjects import Subjects


def _column(help: str, metavar: str = "COL") -> Any:
    return options.text_option(help, metavar, panel="The columns")


def _person(help: str, metavar: str) -> Any:
    return options.text_option(help, metavar, panel="One person's rates")


def _count(help: str) -> Any:
    return typer.Option(
        min=1, max=100, metavar="N", help=help, rich_help_panel="One person's rates"
    )


def _profile(pairs: list[str]) -> dict[str, str]:
    profile = {}
    for pair in pairs:
        name, _, value = (part.strip() for part in pair.partition("="))
        if not name or not value or name in profile:
            raise refusal(
                f"'{pair}' should be COLUMN=VALUE, once for each column.", key="--profile"
            )
        profile[name] = value
    return profile


def _current_age(typed: str | None) -> float | None:
    from lecalc.reading.numbers import parse_years

    if typed is None:
        return None
    years = options.parsed("--current-age", parse_years, typed)
    if not 0 <= years <= 110:
        raise refusal(f"{years:g} is not an age from 0 to 110.", key="--current-age")
    return years


def _sexes(subjects: "Subjects", sex_of_all: str | None) -> list[str]:
    if subjects.female is None:
        if not sex_of_all:
            raise refusal("comparing with a table needs --sex: a column's name, or male or female.")
        return [sex_of_all]
    sexes = []
    if not subjects.female.all():
        sexes.append("male")
    if subjects.female.any():
        sexes.append("female")
    return sexes


def _tables(table: str | None, sex_of_all: str | None, subjects: "Subjects") -> list["PeriodTable"]:
    """The general population's, for each sex among the subjects."""
    from lecalc.study.population import period_table

    if table is None:
        return []
    if subjects.age is None:
        raise refusal(
            "comparing with a table needs the subjects' ages. Name the column with --age."
        )
    sexes = _sexes(subjects, sex_of_all)
    ages = subjects.age + subjects.entry
    youngest = float(ages[ages >= 0].min())
    return [period_table(table, sex, youngest) for sex in sexes]


def _check_own_file(path: Path | None, header: str, inputs: list[Path], force: bool) -> None:
    """Only a file that `fit` wrote is replaced without --force."""
    if path:
        own = path.is_file() and path.read_bytes().startswith(header.encode())
        check_target(path, inputs, may_replace=force or own)


def _write_files(
    result: "Fit",
    schedule: Path | None,
    bands: Path | None,
    source: str | None,
    announce: Callable[[Path], None],
) -> None:
    """The schedule for a case to name, and the age bands for `lecalc parity`."""
    from lecalc.output.data.fitted_study import bands_text, schedule_text

    if schedule and result.request.current_age is None:
        raise refusal("a schedule needs the person's age. Add --current-age.", key="--schedule")
    if bands and not result.bands:
        raise refusal(
            "age bands need the subjects' ages. Name the column with --age.", key="--bands"
        )
    if schedule:
        write_whole(schedule, schedule_text(result, source).encode())
        announce(schedule)
    if bands:
        write_whole(bands, bands_text(result).encode())
        announce(bands)


def fit(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A CSV or Excel sheet, a row a subject.")
    ],
    time: Annotated[str, _column("When follow-up ended: a time or a date.")],
    event: Annotated[str, _column("Whether it ended in death: 1 or 0, died or alive.")],
    entry: Annotated[
        str | None, _column("When a subject who joined late came under observation.")
    ] = None,
    start: Annotated[
        str | None, _column("With dates: the date from which time is counted.")
    ] = None,
    time_unit: Annotated[
        str | None, _column("years (default), months, weeks, days, or age.", "UNIT")
    ] = None,
    time_scale: Annotated[
        str, _column("What the model counts time by: follow-up (default) or age.", "SCALE")
    ] = "follow-up",
    died: Annotated[
        list[str] | None, _column("An event's value that means died. May be repeated.", "VALUE")
    ] = None,
    age: Annotated[
        str | None, _column("Age at time zero, or date of birth. Default: the column `age`.")
    ] = None,
    sex: Annotated[
        str | None, _column("For --table: a column, or male or female for everyone.")
    ] = None,
    male: Annotated[str | None, _column("The sex column's code for a male.", "VALUE")] = None,
    female: Annotated[str | None, _column("Its code for a female.", "VALUE")] = None,
    covariate: Annotated[list[str] | None, _column("A covariate. May be repeated.")] = None,
    categorical: Annotated[
        list[str] | None, _column("A covariate whose numbers are codes.")
    ] = None,
    profile: Annotated[
        list[str] | None, _person("The person's value of each covariate.", "COL=VALUE")
    ] = None,
    current_age: Annotated[str | None, _person("Default: the profile's age.", "AGE")] = None,
    periods: Annotated[int | None, _count("How many. Default: up to three.")] = None,
    period_years: Annotated[int, _count("The length of each.")] = 5,
    schedule: Annotated[Path | None, _person("Write the rates for a case to name.", "FILE")] = None,
    source: Annotated[str | None, _person("The study's name, for the report.", "TEXT")] = None,
    table: Annotated[
        str | None, options.text_option("A life table to compare with.", "TABLE")
    ] = None,
    bands: Annotated[
        Path | None, options.text_option("Write the age bands for `lecalc parity`.", "FILE")
    ] = None,
    confidence: exhibits.Confidence = "95%",
    sheet: options.SheetName = None,
    date_order: options.DateOrderOption = None,
    output: exhibits.Output = None,
    as_json: options.Json = False,
    force: options.Force = False,
    quiet: options.Quiet = False,
) -> None:
    """Estimate a study's death rates, with a Cox model for one person's profile."""
    from lecalc.output.charts import study as study_charts
    from lecalc.output.data import fitted_study as fit_files
    from lecalc.reading.names import SEXES
    from lecalc.study.fit import Request, fit_study
    from lecalc.study.layout import TIME_SCALES, TIME_UNITS, Layout
    from lecalc.study.subjects import read_subjects

    inputs = [file, Path(table)] if table else [file]
    exhibit = exhibits.Exhibit("exhibit-fit.html", output, inputs, as_json, force, quiet)
    _check_own_file(schedule, fit_files.SCHEDULE_HEADER, inputs, force)
    _check_own_file(bands, fit_files.BANDS_HEADER, inputs, force)
    check_distinct(path for path in (output, schedule, bands) if path)
    sex_of_all = SEXES.get(sex)  # if it is not a sex, it is a column's name
    layout = Layout(
        time=time,
        event=event,
        entry=entry,
        start=start,
        age=age,
        sex=None if sex_of_all else sex,
        covariates=covariate or [],
        categorical=categorical or [],
        time_unit=options.parsed("--time-unit", TIME_UNITS.parse, time_unit) if time_unit else None,
        died=died or [],
        sheet=sheet,
        date_order=options.date_order(date_order),
        time_scale=options.parsed("--time-scale", TIME_SCALES.parse, time_scale),
        male=male,
        female=female,
    )
    for_one_person = any([profile, schedule, periods, current_age])
    request = Request(
        current_age=_current_age(current_age),
        profile=_profile(profile or []) if for_one_person else None,
        periods=periods,
        period_years=period_years,
        level=exhibits.level(confidence),
    )
    with progress("Reading the subjects", 3, quiet=quiet) as advance:
        subjects = read_subjects(
            file, layout, need_sex=bool(table) and not sex_of_all, need_age=bool(table or bands)
        )
        tables = _tables(table, sex_of_all, subjects)
        rates_by_sex = {normal.sex: normal.rates.rates for normal in tables}
        result = fit_study(subjects, request, rates_by_sex, lambda stage: advance(1, stage))
    _write_files(result, schedule, bands, source, exhibit.wrote)
    cited = [tables[0].info] if tables else []  # the sexes' tables have one source
    context = {"fit": result, "source": source, "charts": study_charts, "tables": cited}
    exhibit.give(fit_files.fit_json(result), context, result.warnings)
