"""The part of the first sheet that holds the anchor, the bands and the method's constants."""

import math

from lecalc import words
from lecalc.assessment.result import Assessment
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.methods import NoResultError, anchor_expectancy, line_start, rating_shift
from lecalc.output.workbook.cells import (
    FINE,
    FOR_INFINITY,
    RATE,
    SOLVED,
    YEARS,
    Content,
    Entry,
    Formula,
    Sheet,
)
from lecalc.output.workbook.life_sheets import ON_THE_NORMAL, against_today, rated_up

_FIRST = "MATCH(1,Reaches,0)"
_LEAST_SHIFT = (
    f"IF(OR(Excess_death_rate<=0,INDEX(Reaches,Anchor_age+1)=1),0,{_FIRST}-2-Anchor_age"
    f"+(LN(Anchor_rate)-INDEX(Anchor_logs,{_FIRST}-1))"
    f"/(INDEX(Anchor_logs,{_FIRST})-INDEX(Anchor_logs,{_FIRST}-1)))"
)


def _solved_again(result: Assessment) -> bool:
    """Whether adjustments moved the evidence's own figures, as against scaling every rate."""
    return bool(result.opinion.steps) and not result.opinion.curve.loading


def _shift_is_an_input(result: Assessment, curve: Extrapolated) -> bool:
    """True if it was given, or if the anchor's rate would lead to a smaller shift."""
    if curve.anchor.shift is None:
        return False
    try:
        least = rating_shift(curve.reference, curve.anchor._replace(shift=None))
    except NoResultError:
        return True
    return result.case.kind.states_shift or abs(least - curve.anchor.shift) > 1e-9


def _bands(sheet: Sheet, result: Assessment, curve: Extrapolated) -> None:
    solved = _solved_again(result)
    trend = " It includes the secular trend." if result.case.inputs.secular_trend else ""
    sheet.heading("Bands of age", "Death rate", "", "From age", "Up to age")
    first = sheet.row + 1
    for band in curve.bands:
        what = {"level": "Death rate", "ratio": "Relative risk", "excess": "Excess death rate"}[
            band.form
        ]
        unit = "Times the normal rate." if band.form == "ratio" else "Deaths per person-year."
        note = SOLVED if solved else unit + trend
        label = f"{what} from {band.from_age} up to {band.to_age}"
        sheet.add(
            [label, Entry(band.figure, solved), None, band.from_age, band.to_age, f"  {note}"],
            ["", RATE],
        )
    for name, letter in (("Band_rate", "B"), ("Band_from", "D"), ("Band_to", "E")):
        sheet.book.define_name(name, f"='{sheet.name}'!${letter}${first}:${letter}${sheet.row}")


def _anchor_rate(sheet: Sheet, result: Assessment, curve: Extrapolated) -> tuple[Content, str]:
    """The anchor's cell and its note. Evidence that it derives from gets a line first."""
    case, findings, rate = result.case, result.opinion.findings, curve.anchor.rate
    if _shift_is_an_input(result, curve):
        return Formula(
            rated_up("Anchor_age", "Anchor_logs"), rate
        ), "The normal rate at the rated-up age."
    if curve.bands and not findings.target and not _solved_again(result):
        if (form := curve.bands[-1].form) != "level":
            lead = ON_THE_NORMAL[form].format(normal="Anchor_normal_rate")
            return Formula(
                f"{lead}INDEX(Band_rate,{len(curve.bands)})", rate
            ), "From the last band."
        last = f"MAX(INDEX(Band_rate,{len(curve.bands)}),Anchor_normal_rate)"
        return Formula(last, rate), "The last band's rate, or the normal rate if that is higher."
    if findings.target or _solved_again(result):
        return Entry(rate, solved=True), SOLVED
    if (working := case.kind.working(findings)) is None:
        rated = "The normal rate at the rated-up age."
        return Entry(rate), rated if case.kind.states_shift else "Deaths per person-year."
    formula = working.formula
    sheet.line(working.label, Entry(working.value), name="Evidence")
    if case.inputs.secular_trend:
        sheet.line(
            "Factor for the secular trend", Entry(findings.trend_factor), name="Trend_factor"
        )
        formula += "*Trend_factor"
    return Formula(formula, rate), "Deaths per person-year, from the evidence above."


def _constants(sheet: Sheet, result: Assessment, curve: Extrapolated) -> None:
    reference, anchor, decline = curve.reference, curve.anchor, curve.decline
    works = {name for name, one in result.methods.items() if one.rates is not None}
    sheet.heading("Workings")
    rates, letter = ("Today_rates", "G") if against_today(curve) else ("Normal_rates", "C")
    normal, expectancy = f"INDEX({rates},Anchor_age+1)", "INDEX(Normal_expectancies,Anchor_age+1)"
    if against_today(curve):
        now = reference.valuation_age + 1
        share = f"INDEX(Today_expectancies,Anchor_age+1)/INDEX(Today_expectancies,{now})"
        expectancy = f"INDEX(Normal_expectancies,{now})*{share}"
    if anchor.reference_rate and not reference.rates[anchor.age]:
        normal = repr(anchor.reference_rate)  # the mean of the neighbouring ages
    last_band = curve.bands[-1][:2] if curve.bands and not result.opinion.findings.target else None
    if span := last_band or result.case.kind.span:
        normal = f"AVERAGE(Reference!{letter}{span[0] + 2}:{letter}{span[1] + 1})"

    def line(label: str, name: str, formula: str, value: float, shown: str = RATE) -> None:
        sheet.line(label, Formula(formula, value), name=name, shown=shown)

    line("Normal rate at the anchor", "Anchor_normal_rate", normal, anchor.reference_rate)
    excess, ratio = "Anchor_rate-Anchor_normal_rate", "Anchor_rate/Anchor_normal_rate"
    line("Excess death rate", "Excess_death_rate", excess, anchor.excess_death_rate)
    years = anchor_expectancy(reference, anchor)
    line("Normal life expectancy at the anchor", "Anchor_life_expectancy", expectancy, years, YEARS)
    if anchor.reference_rate > 0:
        line("Relative risk", "Relative_risk", ratio, anchor.relative_risk, FINE)
    if "rate_up" in works and not _shift_is_an_input(result, curve):
        line("Years of rating up", "Rating_up", _LEAST_SHIFT, rating_shift(reference, anchor), FINE)
    if "ldr" not in works:
        return
    start, at_start = line_start(reference, anchor, decline), "INDEX(Normal_rates,Decline_from+1)"
    if not reference.rates[decline.from_age]:
        at_start = repr(reference.rate_for_ratio(decline.from_age))
    line("Age on the declining line", "Line_age", "MAX(Anchor_age,Decline_from)", start.age, "0")
    risk = f"IF(Anchor_age>=Decline_from,{ratio},1+Excess_death_rate/{at_start})"
    log_risk = math.log(start.relative_risk) if anchor.excess_death_rate else 0.0
    formula = f"IF(Excess_death_rate=0,0,LN({risk}))"
    line("Log relative risk at that age", "Line_log_risk", formula, log_risk, FINE)
    at_top = "Line_log_risk*(Parity_age-Decline_from)/MAX(Parity_age-Line_age,1E-9)"
    formula = f"{at_start}*(EXP(MIN(50,{at_top}))-1)"
    before = (curve._replace(bands=(), loading=None).rates("ldr") - reference.rates)[
        decline.from_age
    ]
    line("Excess before the decline", "Excess_before_decline", formula, float(before))


def write_inputs(sheet: Sheet, result: Assessment) -> None:
    curve, table = result.opinion.curve, result.tables.reference
    sheet.heading("Inputs")
    if isinstance(curve, Extrapolated):
        rate, note = _anchor_rate(sheet, result, curve)
        sheet.line("Death rate at the anchor age", rate, note, name="Anchor_rate", shown=RATE)
        sheet.line("Anchor age", Entry(curve.anchor.age), name="Anchor_age")
        if _shift_is_an_input(result, curve):
            solved = not result.case.kind.states_shift or _solved_again(result)
            shift = Entry(curve.anchor.shift or 0.0, solved)
            sheet.line("Years of rating up", shift, SOLVED if solved else "", name="Rating_up")
        parity = Entry(min(curve.decline.parity_age, FOR_INFINITY))
        note = f"For {words.METHODS['ldr']}. 1E+15 stands for infinite."
        sheet.line("Parity age", parity, note, name="Parity_age")
        sheet.line("Decline starts at age", Entry(curve.decline.from_age), name="Decline_from")
    elif result.tables.condition:
        solved = _solved_again(result)
        factor = Entry(curve.excess_factor, solved)
        sheet.line(
            "Factor on the excess death rate",
            factor,
            SOLVED if solved else "",
            name="Excess_factor",
        )
    fitted = getattr(table, "growth_fitted", False)
    note = "Solved by lecalc to give the table's last published life expectancy." if fitted else ""
    label = f"Yearly rise in the normal rate past age {table.last_age}"
    sheet.line(label, Entry(table.growth, fitted), note, name="Tail_growth", shown=FINE)
    if result.damages:
        sheet.line(
            "Discount rate",
            Entry(result.damages.discount_rate),
            name="Discount_rate",
            shown="0.00%",
        )
    if isinstance(curve, Extrapolated):
        if curve.bands:
            _bands(sheet, result, curve)
        _constants(sheet, result, curve)
