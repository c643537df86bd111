"""lecalc tables"""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from lecalc.cli import exhibits, options
from lecalc.errors import refusal


def _show_study(name: str, output: Path | None, as_json: bool, force: bool) -> bool:
    """False if this is not a study table."""
    from lecalc.output.charts.study_table import figures_chart
    from lecalc.study_tables import files

    if study_id := files.bundled_study_id(name):
        study = files.bundled_study(study_id)
    elif name.lower().removesuffix(".txt").endswith((".yaml", ".yml", ".json")):
        study = files.read_study(Path(name))
    else:
        return False
    exhibit = exhibits.Exhibit("exhibit-study-table.html", output, [*study.files], as_json, force)
    about = (
        "id",
        "citation",
        "population",
        "condition",
        "measure",
        "confidence",
        "from_age",
        "groups",
    )
    shown = ("group", "sex", "age", "to_age", "value", "limits", "general_population")
    figures = {key: getattr(study, key) for key in about} | {
        "kind": "study",
        "cells": [{key: getattr(cell, key) for key in shown} for cell in study.cells],
    }
    exhibit.give(figures, {"study": study, "figures_chart": figures_chart}, study.notices)
    return True


def tables(
    table: Annotated[
        str | None,
        typer.Argument(metavar="ID or FILE", help="Show this table's figures.", show_default=False),
    ] = None,
    sex: Annotated[str | None, options.text_option("Show one sex only.", "SEX")] = None,
    period: Annotated[
        str | None, options.text_option("Which period of a file. Default: the newest.", "PERIOD")
    ] = None,
    born: Annotated[
        int | None, options.text_option("For a projection: the year of birth to follow.", "YEAR")
    ] = None,
    condition: Annotated[
        bool, typer.Option("--condition", help="Read the file as a condition's own table.")
    ] = False,
    sheet: options.SheetName = None,
    age_column: Annotated[
        str | None, options.text_option("The heading or letter of a file's ages.", "COLUMN")
    ] = None,
    column: Annotated[
        str | None, options.text_option("The heading or letter of a file's figures.", "COLUMN")
    ] = None,
    measure: Annotated[
        str | None, options.text_option("What the figures are: qx, mx or lx.", "MEASURE")
    ] = None,
    output: exhibits.Output = None,
    as_json: options.Json = False,
    force: options.Force = False,
) -> None:
    """List the bundled life tables and studies, or show one table or file as lecalc reads it."""
    from lecalc.output.terminal import life_tables as shown
    from lecalc.plain_data import dumps

    if table is not None and _show_study(table, output, as_json, force):
        return
    if output:
        raise refusal("only a study table has an exhibit. For a life table, use --json.", key="-o")
    if table is None:
        if as_json:
            print(dumps(shown.catalogue_json()))
        else:
            shown.show_catalogue()
        return

    from lecalc.reading.names import SEXES
    from lecalc.reference.catalogue import bundled_id, bundled_tables, no_such_table
    from lecalc.reference.opening import open_table
    from lecalc.reference.picks import MEASURES, Picks
    from lecalc.reference.table import OutsideTableError

    sexes = [options.parsed("--sex", SEXES.parse, sex)] if sex else []
    measure = measure and options.parsed("--measure", MEASURES.parse, measure)
    picks = Picks(sheet, age_column, column, measure)
    periods: list[str] = []
    if table_id := bundled_id(table):
        found = [
            open_table(table, one, period=period, condition=True, picks=picks)
            for one in (
                ["total"] if bundled_tables()[table_id].both_sexes else sexes or SEXES.values
            )
        ]
    elif Path(table).exists():
        from lecalc.reference.importing.table_file import TableFile

        file = TableFile.read(Path(table), picks, condition=condition)
        found = [
            file.table(one, period, condition=condition)
            for one in sexes or file.sexes or ["either sex"]
        ]
        periods = file.periods
    else:
        raise refusal(no_such_table(table))
    options.heed(list(dict.fromkeys(notice for one in found for notice in one.info.notices)))
    try:
        figures = shown.table_json(found, periods, born, date.today().year)
    except OutsideTableError:
        raise refusal(f"the projection has no rates for births in {born}.", key="--born") from None
    if as_json:
        print(dumps(figures))
    else:
        shown.show_figures(figures)
