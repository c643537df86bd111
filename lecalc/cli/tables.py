"""lecalc tables"""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from lecalc.cli import options
from lecalc.errors import refusal


def tables(
    table: Annotated[
        str | None,
        typer.Argument(
            metavar="[ID or FILE]", help="Show this table's figures.", show_default=False
        ),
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
    as_json: options.Json = False,
) -> None:
    """List the bundled life tables, or show one table or file as lecalc reads it."""
    from lecalc.output.terminal import life_tables as shown
    from lecalc.plain_data import dumps

    if table is None:
        if as_json:
            print(dumps(shown.catalogue_json()))
        else:
            shown.show_catalogue()
        return

    from lecalc.reading.names import SEXES
    from lecalc.reference.catalogue import bundled_id, no_such_table
    from lecalc.reference.opening import open_table
    from lecalc.reference.picks import MEASURES, Picks
    from lecalc.reference.table import OutsideTableError

    sexes = [options.parsed("--sex", SEXES.parse, sex)] if sex else []
    measure = measure and options.parsed("--measure", MEASURES.parse, measure)
    picks = Picks(sheet, age_column, column, measure)
    periods: list[str] = []
    if bundled_id(table):
        found = [
            open_table(table, one, period=period, condition=True, picks=picks)
            for one in sexes or SEXES.values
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
