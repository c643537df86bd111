"""The costs in the workbook: an item a row, valued live on each basis."""

import math
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from lecalc import words
from lecalc.assessment.damages import items, life_of
from lecalc.assessment.figures import RADIX
from lecalc.assessment.multipliers import PAYMENT_PLACES, YEARLY_PLACES, Life, Timing, multiplier
from lecalc.assessment.result import Assessment
from lecalc.case.costs import Cost
from lecalc.case.damages import Basis
from lecalc.mortality.annuities import discounted_years
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.output.workbook.cells import FINE, WHOLE, YEARS, Content, Entry, Formula, Sheet, down
from lecalc.reference import ogden

_PERCENT = "0.00%"
# Whose life an item is valued on, each with its sign.
_LIVES = {"life": {"own": 1}, "normal_life": {"normal": 1}, "lost_years": {"normal": 1, "own": -1}}
_YEARS = {"own": "Life_expectancy", "normal": "Normal_life_expectancy"}
_COLUMNS = {"own": ("C", "D"), "normal": ("E", "F")}  # the Costs sheet's chances and survivors


def term_certain(years: str, rate: str) -> str:
    return f"IF({rate}=0,{years},(1-(1+{rate})^-({years}))/LN(1+{rate}))"


def _lives(result: Assessment) -> dict[str, Life]:
    case, opinion = result.case, result.opinion
    return {
        "own": life_of(case, opinion, result.lives, result.life_expectancy),
        "normal": life_of(case, opinion, result.normal_lives, result.normal_life_expectancy),
    }


def _timed(result: Assessment) -> list[tuple[Cost, Timing]]:
    damages, rate = result.case.inputs.damages, result.case.discount_rate or 0.0
    return (
        [(one, Timing.of(one, result.case.age, rate)) for one in items(damages)] if damages else []
    )


def _summed(timing: Timing, formulas: dict[str, str]) -> str:
    signs = _LIVES[timing.during]
    return "".join("-" * (sign < 0) + formulas[whose] for whose, sign in signs.items())


def _first_age(cost: Cost, timing: Timing) -> float:
    stated = cost.from_age if cost.at_age is None else cost.at_age
    return timing.start if stated is None or timing.payments is None else stated


def write_ogden(sheet: Sheet, result: Assessment) -> None:
    """The printed multiplier, read from the Ogden sheet as a lawyer reads the book."""
    if not result.damages or not result.damages.ogden:
        return

    def read(column: str, age: str) -> str:
        low, high = (
            f"INDEX({column},INT({age})+1)",
            f"INDEX({column},MIN(INT({age})+2,ROWS({column})))",
        )
        return f"{low}+({high}-{low})*MOD({age},1)"

    def term(whose: str) -> str:
        force = "LN(1+Discount_rate)"
        return f"MAX({_YEARS[whose]},-LN(1-Ogden_{whose}_multiplier*{force})/{force})"

    lives, row = (
        _lives(result),
        "MIN(SUMPRODUCT(--(Ogden_years>=Ogden_expectancy)),ROWS(Ogden_years)-1)",
    )
    own, normal = lives["own"].ogden, lives["normal"].ogden
    assert own and normal
    above, below = f"INDEX(Ogden_years,{row})", f"INDEX(Ogden_years,{row}+1)"
    at_its_rate = f"IF(Discount_rate={ogden.RATE},%s,NA())"
    sheet.heading("The printed Ogden Tables")
    now, between = "INDEX(Ages,1)", f"{row}-1+({above}-Ogden_expectancy)/({above}-{below})"
    at_own, at_normal = (at_its_rate % read("Ogden_multipliers", age) for age in ("Ogden_age", now))
    for label, name, formula, value in (
        ("Normal figure", "normal", read("Ogden_years", now), normal.life_expectancy),
        ("This person's", "expectancy", "Ogden_normal*Percent_of_normal/100", own.life_expectancy),
        ("Age with that figure", "age", between, own.equivalent_age),
        ("Ogden multiplier", "own_multiplier", at_own, own.multiplier),
        ("The same for a normal life", "normal_multiplier", at_normal, normal.multiplier),
        ("Years it is shared out over", "own_term", term("own"), lives["own"].sharing.years),
        ("Those for a normal life", "normal_term", term("normal"), lives["normal"].sharing.years),
    ):
        sheet.line(label, Formula(formula, value), name=f"Ogden_{name}", shown=FINE)


def _multiplier(name: str, timing: Timing, basis: Basis) -> str:
    def over(whose: str) -> str:
        years = _YEARS[whose]
        if timing.payments is not None:
            when = f"{name}_dates"
            factors = f"SUMPRODUCT({name}_factors,--({when}<=INDEX(Ages,1)+{years}+1E-9))"
            return f"ROUND({factors},{PAYMENT_PLACES})"
        years = f"Ogden_{whose}_term" if basis == "ogden" else years
        early, late = (
            term_certain(f"MEDIAN(0,{age}-INDEX(Ages,1),{years})", f"{name}_rate")
            for age in (f"{name}_from", f"MAX({name}_to,{name}_from)")
        )
        share = f"*Ogden_{whose}_multiplier/{term_certain(years, 'Discount_rate')}"
        return f"ROUND(({late}-{early}){share * (basis == 'ogden')},{YEARLY_PLACES})"

    if basis == "life_table":
        return f"SUM({name}_years)"
    return _summed(timing, {whose: over(whose) for whose in _YEARS})


def write_costs(sheet: Sheet, result: Assessment) -> None:
    damages, lives = result.damages, _lives(result) if result.damages else {}
    if not damages or damages.present_value is None:
        return
    unit, bases = f" ({damages.currency})" if damages.currency else "", [*damages.present_values]
    by_basis = [words.sentence(words.BASES[basis]) for basis in bases]
    sheet.heading(
        "Costs", f"Present value{unit}", "", "From age", "Up to age", "Amount", "Multiplier",
        "Every (years)", "Discount rate", "Growth", "Net rate", "During", *by_basis,
    )  # fmt: skip
    first, letters = sheet.row + 1, dict(zip(bases, "MNO", strict=False))
    for number, ((cost, timing), valued) in enumerate(
        zip(_timed(result), damages.costs, strict=True), 1
    ):
        row, name = sheet.row + 1, f"Cost_{number}"
        for part, letter in (
            ("from", "D"),
            ("to", "E"),
            ("amount", "F"),
            ("every", "H"),
            ("rate", "K"),
        ):
            sheet.book.define_name(f"{name}_{part}", f"='{sheet.name}'!${letter}${row}")
        rate = timing.discount_rate
        cells: list[Content] = [
            cost.item or "Yearly cost",
            Formula(f"F{row}*G{row}", valued.present_value),
            None,
            *map(Entry, (_first_age(cost, timing), cost.to_age or LAST_AGE + 1, valued.amount)),
            Formula(f"{letters[damages.multiplier]}{row}", valued.multiplier),
            Entry(cost.every_years)
            if cost.every_years
            else "yearly"
            if cost.cost is None
            else "once",
            Formula("Discount_rate", rate) if cost.discount_rate is None else Entry(rate),
            Entry(timing.growth),
            Formula(f"IF(J{row}=0,I{row},(1+I{row})/(1+J{row})-1)", timing.net_rate),
            timing.during.replace("_", " "),
        ]
        cells += [
            Formula(_multiplier(name, timing, basis), multiplier(timing, basis, *lives.values()))
            for basis in bases
        ]
        shown = [
            "",
            WHOLE,
            "",
            YEARS,
            YEARS,
            WHOLE,
            FINE,
            "General",
            *[_PERCENT] * 3,
            "",
            *[FINE] * 3,
        ]
        sheet.add(cells, shown)
    last = sheet.row
    total = Formula(f"SUM(B{first}:B{last})", damages.present_value)
    sheet.line("Present value", total, name="Present_value", shown=WHOLE)
    for basis, letter in letters.items():
        products = f"SUMPRODUCT(F{first}:F{last},{letter}{first}:{letter}{last})"
        value = Formula(products, damages.present_values[basis])
        sheet.line(f"The same by {words.BASES[basis]}", value, name=f"Total_{basis}", shown=WHOLE)


def _yearly(name: str, timing: Timing, lives: dict[str, Life]) -> list[Content]:
    """The years lived between the item's ages, discounted. Survivors are linear within a row."""

    def formula(row: int) -> str:
        start, end = (
            f"MIN(MAX({age},{name}_from),MAX({name}_to,{name}_from))"
            for age in (f"A{row}", f"A{row}+B{row}")
        )
        part = f"(({start}+{end})/2-A{row})/B{row}"
        alive = {whose: f"{s}{row}*(1-{q}{row}*{part})" for whose, (q, s) in _COLUMNS.items()}
        discount = f"(1+{name}_rate)^-(A{row}+B{row}/2-$A$2)"
        return f"({end}-{start})*({_summed(timing, alive)})/{RADIX}*{discount}"

    years = (
        sign * discounted_years(lives[whose].table, timing.net_rate, timing.start, timing.end)
        for whose, sign in _LIVES[timing.during].items()
    )
    return down(formula, np.asarray(sum(years)))


def _payments(
    sheet: Sheet, index: int, name: str, cost: Cost, timing: Timing, lives: dict[str, Life]
) -> None:
    """Three columns, with room for the step to be shortened to a year."""
    step, now = cost.every_years or 0.0, float(lives["own"].table.ages[0])
    count = math.ceil((LAST_AGE + 1) / min(step, 1)) if step else 1
    ages: Floats = _first_age(cost, timing) + step * np.arange(count, dtype=np.float64)
    due = (ages >= now - 1e-9) & (ages < (cost.to_age or LAST_AGE + 1) - 1e-9)
    factors = (1 + timing.net_rate) ** -((ages - now) * due) * due
    when, factor = xl_col_to_name(index), xl_col_to_name(index + 1)

    def weighed(row: int) -> str:
        at = f"MATCH(MAX({when}{row},Costs!$A$2),Ages,1)"
        part = f"({when}{row}-INDEX(Ages,{at}))/INDEX(Widths,{at})"
        alive = {
            whose: f"INDEX(Costs!{s}:{s},{at}+1)*(1-INDEX(Costs!{q}:{q},{at}+1)*{part})"
            for whose, (q, s) in _COLUMNS.items()
        }
        return f"IF({factor}{row}=0,0,{factor}{row}*({_summed(timing, alive)})/{RADIX})"

    def discounted(row: int) -> str:
        inside = f"AND({when}{row}>=Costs!$A$2-1E-9,{when}{row}<{name}_to-1E-9)"
        return f"IF({inside},(1+{name}_rate)^-({when}{row}-Costs!$A$2),0)"

    dates = down(lambda row: f"{name}_from" + f"+{row - 2}*{name}_every" * bool(step), ages)
    alive = sum(
        sign * lives[whose].table.alive_at(ages) for whose, sign in _LIVES[timing.during].items()
    )
    sheet.column(index, f"{cost.item}: age", dates, YEARS, f"{name}_dates")
    sheet.column(index + 1, "Discount factor", down(discounted, factors), FINE, f"{name}_factors")
    sheet.column(
        index + 2, "Times the chance", down(weighed, factors * alive), FINE, f"{name}_years"
    )


def cost_sheets(book: Any, result: Assessment) -> None:
    if result.damages and result.damages.ogden:
        sheet, (years, multipliers) = (
            Sheet(book, "Ogden", [6, 14, 14]),
            ogden.columns(result.case.sex),
        )
        sheet.column(0, "Age", range(len(years)), "0")
        sheet.column(1, "As printed, at 0%", years, YEARS, "Ogden_years")
        sheet.column(2, "As printed, at 0.5%", multipliers, YEARS, "Ogden_multipliers")
    if not (timed := _timed(result)):
        return
    lives, own, normal = _lives(result), result.lives, result.normal_lives
    sheet = Sheet(book, "Costs", [9, 8, *[13] * 4, *[18] * len(timed)])
    copied = [("Age", "A", own.ages), ("Width", "B", own.widths), ("Chance of dying", "E", own.q)]
    for index, (heading, letter, values) in enumerate(
        [*copied, ("Survivors", "F", own.survivors * RADIX)]
    ):
        cells = [Formula(f"'Life table'!{letter}{r}", v) for r, v in enumerate(values.tolist(), 2)]
        sheet.column(index, heading, cells, WHOLE if letter == "F" else FINE)
    chances = down(lambda row: f"1-EXP(-'Life table'!C{row}*B{row})", normal.q[:-1])
    sheet.column(4, "Normal chance of dying", [*chances, 1.0], FINE)
    alive = down(
        lambda r: f"F{r - 1}*(1-E{r - 1})" if r > 2 else str(RADIX), normal.survivors * RADIX
    )
    sheet.column(5, "Normal survivors", alive, WHOLE)
    named = [(f"Cost_{number}", *one) for number, one in enumerate(timed, 1)]
    for index, (name, cost, timing) in enumerate((one for one in named if one[1].cost is None), 6):
        heading = f"{cost.item or 'Yearly cost'}: discounted years"
        sheet.column(index, heading, _yearly(name, timing, lives), FINE, f"{name}_years")
    if paid := [one for one in named if one[1].cost is not None]:
        sheet = Sheet(book, "Payments", [14] * 3 * len(paid))
        for place, one in enumerate(paid):
            _payments(sheet, 3 * place, *one, lives)
