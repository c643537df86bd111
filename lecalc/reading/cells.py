"""What a sheet's cell can hold."""

from datetime import date

# A workbook's numbers and dates keep their type. An empty cell is "".
Cell = str | float | date


def cell_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
