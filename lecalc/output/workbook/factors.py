"""Risk factors in the workbook: their inputs, and a sheet with their effect at each age."""

from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from lecalc.assessment.result import Assessment
from lecalc.assessment.risk_factors import Factor
from lecalc.mortality.life_table import LAST_AGE
from lecalc.output.workbook.cells import (
    FINE,
    FOR_INFINITY,
    RATE,
    SOLVED,
    YEARS,
    Entry,
    Formula,
    Sheet,
    down,
)


def write_factors(sheet: Sheet, result: Assessment) -> None:
    for number, step in enumerate(result.risk_factors, 1):
        factor, name = step.factor, f"Factor_{number}"
        sheet.heading(f"Risk factor: {factor.given.name}")
        if len(factor.figures) == 1:
            label = "Stated ratio" if factor.given.is_ratio else "Excess death rate"
            sheet.line(label, Entry(factor.figures[0][1].value), name=f"{name}_figure")
        if factor.given.is_ratio:
            sheet.line("Prevalence", Entry(factor.given.prevalence or 0), name=f"{name}_prevalence")
            sheet.line("Holds to age", Entry(factor.holds_to), name=f"{name}_holds_to")
            parity = Entry(min(factor.parity_age, FOR_INFINITY))
            sheet.line(
                "Falls to 1 at age", parity, "1E+15 holds it level.", name=f"{name}_parity_age"
            )
        for label, end, age in zip(
            ("From age", "Up to age"), ("from", "to"), factor.ages, strict=True
        ):
            sheet.line(label, Entry(age), name=f"{name}_{end}")
        sheet.line(
            "Years that it changes", step.change, "Not live: in the order listed.", shown=YEARS
        )
    if (loading := result.opinion.curve.loading) and result.opinion.steps:
        sheet.heading("Adjustments")
        sheet.line("Factor on every death rate", Entry(loading.scale, True), SOLVED, name="Scale")


def loaded(rate: str, result: Assessment, row: int) -> str:
    """A rate's formula with the factors applied, in a sheet that starts at the person's age."""
    if result.risk_factors:
        at = row + int(result.case.age)
        rate = f"MAX(0,{rate}+Factors!B{at})*Factors!C{at}"
    return f"({rate})*Scale" if result.opinion.curve.loading and result.opinion.steps else rate


def _effect(factor: Factor, name: str, figure: str, row: int) -> str:
    inside = f"AND(A{row}>={name}_from,A{row}<{name}_to)"
    if not factor.given.is_ratio:
        return f"IF({inside},{figure},0)"
    left = f"MAX(0,MIN(1,({name}_parity_age-A{row})/({name}_parity_age-{name}_holds_to)))"
    return f"IF({inside},({figure}/(1+{name}_prevalence*({figure}-1)))^{left},1)"


def factors_sheet(book: Any, result: Assessment) -> None:
    factors, loading = [step.factor for step in result.risk_factors], result.opinion.curve.loading
    if not factors or not loading:
        return
    sheet = Sheet(book, "Factors", [6, *[16] * (2 + 2 * len(factors))])
    added, multiplied = ["0"], ["1"]
    for place, factor in enumerate(factors):
        name, index = f"Factor_{place + 1}", 3 + 2 * place
        stated, effect = xl_col_to_name(index), xl_col_to_name(index + 1) + "{row}"
        figures = [Formula(f"{name}_figure", figure) for figure in factor.by_age().tolist()]
        by_band = [Entry(figure) for figure in factor.by_age().tolist()]
        heading, shown = factor.given.name, FINE if factor.given.is_ratio else RATE
        sheet.column(
            index, f"{heading}: as stated", by_band if factor.figures[1:] else figures, shown
        )
        formulas = [_effect(factor, name, f"{stated}{row}", row) for row in range(LAST_AGE + 3)]
        sheet.column(
            index + 1, f"{heading}: in force", down(formulas.__getitem__, factor.effect()), shown
        )
        if factor.multiplies:
            multiplied.append(effect)
        else:
            added.append(f"Reference!C{{row}}*({effect}-1)" if factor.given.is_ratio else effect)
    sheet.column(0, "Age", range(LAST_AGE + 1), "0")
    sums = down(lambda row: "+".join(added).format(row=row), np.asarray(loading.added))
    sheet.column(1, "Added to the death rate", sums, RATE)
    products = down(
        lambda row: "*".join(multiplied).format(row=row), np.asarray(loading.multiplied)
    )
    sheet.column(2, "Then multiplied by", products, FINE)
