"""Cases as people type and save them: the clean form's result, or a message with the cause."""

import io
import json

import docx
import pytest
from pytest import approx
from support import codes, each_sample, html_text

from lecalc import load_case

MAN = "sex: male\nage: 30\nvaluation_date: 2026-12-01\n"
RATED = MAN + "mortality_rate: 0.012\n"
UNDATED = "sex: male\nrelative_risk: 2\nvaluation_date: 2026-12-01\n"


@pytest.mark.parametrize(
    "typed",
    [
        *("1.2e-2", "12e-3", '"0.012"', "1.2%", "12 per 1000", "12/1,000", "0,012", ".012"),
        *("1,2 %", "12‰", "1200 per 100,000 person-years", "12 per thousand", "“0.012”"),
        *("1.2 per cent per year", "+0.012", "{value: 0,012}", "12 deaths per 1 000"),
    ],
)
def test_a_rate(calc, typed):
    assert calc(f"{MAN}mortality_rate: {typed}")["current_rate"] == 0.012


@pytest.mark.parametrize(
    ("heading", "value"),
    [("Mortality rate (%)", 0.4), ("mortality_rate ‰", 4), ("Death rate per 100,000", 400)],
)
def test_a_unit_in_a_key_or_a_heading(lecalc, calc, heading, value):
    assert calc(f"{MAN}{heading}: {value}")["current_rate"] == 0.004
    sheet = f'Age (years),Sex (M/F),"{heading}"\n30,m,{value}'
    assert lecalc("batch", "-", "--format", "jsonl", stdin=sheet).json["current_rate"] == 0.004


@pytest.mark.parametrize(
    "entry", ["Mortality rate (%): 0,4", "mortality_rate ‰: 4,0", "mortality_rate: {value %: 0,4}"]
)
def test_a_keys_unit_holds_for_a_decimal_comma_inside_braces(calc, entry):
    assert calc(f"{{age: 30, sex: male, {entry}}}")["current_rate"] == 0.004


def test_a_relative_risk(calc, attempt):
    assert calc(f"{MAN}relative_risk: 250%") == calc(f"{MAN}relative_risk: 2.5")
    outcome = attempt(f"{MAN}relative_risk: 250")
    first = outcome.json["life_table"][0]
    assert first["rate"] == approx(250 * first["reference_rate"])
    assert "250% is written 2.5" in outcome.err


@pytest.mark.parametrize(
    "typed",
    [
        "[0.009, 0.016]",
        "0.009 to 0.016",
        "0.9%–1.6%",
        "0.9-1.6%",
        "9-16 per 1000",
        "[0,009, 0,016]",
    ],
)
def test_limits(calc, typed):
    result = calc(f"{MAN}mortality_rate:\n  value: 0.012\n  ci: {typed}")
    assert result["interval"]["lower"] == approx(30.354, abs=0.001)


@pytest.mark.parametrize(
    "typed", ["£180,000", "180 000", "$180,000.00", "180.000,00 €", "180000 p.a."]
)
@pytest.mark.parametrize(
    "layout", ["{discount_rate: 1%%, annual_cost: %s}", "\n  discount_rate: 1%%\n  annual_cost: %s"]
)
def test_money(calc, typed, layout):
    assert calc(f"{RATED}damages: {layout % typed}")["damages"]["costs"][0]["annual_cost"] == 180000


@pytest.mark.parametrize(
    ("typed", "age"),
    [("010", 10), ("10 years", 10), ("10y 6m", 10.5), ("18 months", 1.5), ("10,5", 10.5)],
)
def test_an_age(calc, typed, age):
    assert calc(f"{UNDATED}age: {typed}")["age"] == age


@pytest.mark.parametrize(
    "typed",
    [
        *("0123", "1.10", "No", "1:30", "2009-03-14", "Null", "[complete]", "[/x]", "{{ 7*7 }}"),
        *("=1+1", "$x^2$", "<b>", "Smith: deceased", "*star", "&co", "!urgent", "@home", "50%"),
        *("'Bud' O'Neil", '"Bud" Smith', "A#1", "> 5 fits"),
    ],
)
def test_text_stays_exactly_as_typed(write_case, typed):
    text = f"{RATED}id: {typed}\nname: {typed}\nadjustments:\n  - years: -1\n    reason: {typed}\n"
    case = load_case(write_case(f"{text}facts:\n  - {typed}\n"))
    inputs = case.inputs
    assert {case.id, inputs.name, inputs.adjustments[0].reason, *inputs.facts} == {typed}


def test_a_comma_inside_braces_stays_in_the_text(calc, attempt):
    result = calc(RATED + "adjustments: [{percent: -5, reason: Epilepsy, not controlled}]")
    assert result["adjustments"][0]["reason"] == "Epilepsy, not controlled"
    costs = "damages: {discount_rate: 1%, costs: [{annual_cost: 1, item: Care, to age 19}]}"
    attempt(RATED + costs).refused("line 5", "to_age_19")


def test_a_block_of_text_is_left_alone(write_case):
    case = load_case(write_case(RATED + "facts: |\n  name: [x]: y\n  – dash\n\n  Second # 2\n"))
    assert case.inputs.facts == ("name: [x]: y\n– dash", "Second # 2")


def test_text_lost_to_a_comment_is_warned_of(calc):
    result = calc(RATED + "id: Claim #42")
    assert (result["id"], codes(result)) == ("Claim", ["comment_in_text"])
    assert codes(calc(RATED + "id: Claim   # a real comment")) == []


@pytest.mark.parametrize("feeding", ["Tube fed", "TF", "gastrostomy"])
@pytest.mark.parametrize(("sex", "born"), [("Sex: F", "Date of birth"), ("GENDER: Female", "dob")])
def test_spellings_of_keys_and_choices(calc, sex, born, feeding):
    typed = f"{sex}\n{born}: 2009-03-14\nValuation Date: 2026-12-01\nCerebral palsy:\n"
    profile = {"motor": "lifts_head", "feeding": "tube_fed"}
    clean = calc(age=None, sex="female", date_of_birth="2009-03-14", cerebral_palsy=profile)
    assert calc(f"{typed}  Motor: Lifts head\n  feeding: {feeding}\n") == clean


@pytest.mark.parametrize(
    "typed",
    [
        *("14 March 2009", "March 14, 2009", "14/03/2009", "03/14/2009", "14.3.2009", "2009/3/14"),
        *("14th of Mar 2009", "14-MAR-2009", "Saturday, 14 March 2009", "2009-03-14 00:00:00"),
        *("20090314", "39886"),
    ],
)
def test_a_date(calc, typed):
    assert calc(f"{UNDATED}dob: {typed}")["age"] == approx(17 + 262 / 365)


@pytest.mark.parametrize(
    ("day", "age"),
    [
        ("2027-02-28", 26 + 364 / 365),
        ("2027-03-01", 27),
        ("2028-02-28", 27 + 364 / 365),
        ("2028-02-29", 28),
    ],
)
def test_born_on_29_february(calc, day, age):
    result = calc(age=None, date_of_birth="2000-02-29", valuation_date=day, relative_risk=2)
    assert result["age"] == approx(age)


@pytest.mark.parametrize(
    ("text", "fragments"),
    [
        (MAN + "mortality_rate: 12", ["mortality_rate", "probably a rate per 1,000"]),
        (MAN + "percent_of_normal: 0.44", ["`0.44%` or `44%`"]),
        (
            MAN + "damages: {discount_rate: 0.5}",
            ["damages.discount_rate", "0.5% or 50%", "`0.005`"],
        ),
        (MAN + "adjustments: [{percent: -0.05, reason: x}]", ["-0.05% or -5%"]),
        (MAN + "damages: {annual_cost: 180.000}", ["180000 or 180.0000"]),
        (MAN + "relative_risk: 1,250", ["1250 or 1.2500"]),
        (MAN + "mortality_rate: {deaths: 48, person_years: 4.100}", ["4100 or 4.1000"]),
        (MAN + "Life expectancy (%): 44", ["not a percentage"]),
        (MAN + "mortality_rate: {value: 0.8%, ci: [0.6%, 1.0]}", ["one limit has a unit"]),
        (UNDATED + "ci: [1, 3]", ["inside the evidence"]),
        (UNDATED + "dob: 03/04/2009", ["3 April 2009 or 4 March 2009"]),
        (UNDATED + "dob: 14/03/09", ["which century"]),
        (UNDATED + "dob: 1980-02-30", ["date_of_birth", "'1980-02-30'"]),
        (UNDATED + "dob: 2027-01-01", ["date_of_birth", "after the valuation date"]),
        (UNDATED + "age: 1:30", ["age", "'1:30'"]),
        (UNDATED + "age: 111", ["age", "0 to 110"]),
        (UNDATED + "age: 40\ndob: 2009-03-14", ["does not agree"]),
        (MAN + "mortality_rate: .nan", ["mortality_rate", "'.nan'"]),
        (MAN + "mortality_rate: 1e999", ["mortality_rate", "'1e999'"]),
        (MAN + "mortality_rate: -0.012", ["mortality_rate", "negative"]),
        (MAN + "mortality_rate: {value: 0.012, ci: [0.02, 0.03]}", ["exclude the value"]),
        (MAN + "Age: 31", ["twice, on lines 2 and 4"]),
        (UNDATED + "mortality_rate: 0.012", ["relative_risk (line 2)", "mortality_rate (line 4)"]),
        (MAN + "mortalty_rate: 0.012", ["Did you mean mortality_rate?"]),
        (MAN + "discount_rate: 1%", ["It goes under damages"]),
        (MAN + "table: uk-2022-25", ["Did you mean uk-2022-24?"]),
        (MAN + "expert: absent.yaml", ["no such file"]),
        (MAN + "cerebral_palsy: {motor: lifts_head", ["bracket"]),
        (MAN + "relative_risk: !!python/name:os.system", ["cannot start with '!'"]),
    ],
)
def test_refusals_name_the_file_the_line_and_the_cause(attempt, text, fragments):
    attempt(text).refused("case.yaml, line 4:", *fragments)


def test_all_errors_come_at_once(attempt):
    outcome = attempt(
        "sex: x\ndob: 2999-01-01\nmortality_rate: 12\ncolour: red\nparity_age: 5\ntable: zz"
    )
    outcome.refused(*(f"case.yaml, line {line}:" for line in range(1, 7)))
    assert len(outcome.err.splitlines()) == 6


def test_an_expert_files_error_names_that_file(attempt, write_case):
    write_case("name: A\nqualificatoins: B\n", file="expert.yaml")
    attempt(RATED + "expert: expert.yaml").refused("expert.yaml, line 2", "qualifications?")


@pytest.fixture(scope="module")
def clean_results():
    """Each sample's, kept by the first test that works it out."""
    return {}


@each_sample
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.replace(" ", "\u00a0").encode(),
        lambda text: text.replace("\n  - ", "\n\t– ").replace("\n    ", "\n\t  ").encode(),
        lambda text: text.replace("2026-12-01", "1 December 2026").replace(": 0.", ": 0,").encode(),
        lambda text: text.replace("sex: ", "SEX:\t").replace("\nage: ", "\nAge:").encode(),
    ],
    ids=["bom", "utf16", "utf16be", "cp1252", "crlf", "cr", "nbsp", "tabs", "spelling", "keys"],
)
def test_samples_saved_another_way(lecalc, write_case, clean_results, sample, save):
    for other in ("expert.yaml", "study/schedule.yaml", "made-up-survival.yaml"):
        for path in sample.parent.glob(other.split("/")[-1]):
            write_case(save(path.read_text()), file=path.name)
    saved = write_case(save(sample.read_text() + "id: Zoë £\n"))
    if sample not in clean_results:
        clean_results[sample] = lecalc("calc", sample, "--json").json
    assert lecalc("calc", saved, "--json").json == clean_results[sample] | {"id": "Zoë £"}


@pytest.mark.parametrize("name", ["Ольга".encode("cp1251"), "Zoë".encode() + b" \xeb"])
def test_another_code_page_is_not_passed_off_as_windows_1252(attempt, name):
    attempt(RATED.encode() + b"name: " + name).refused("line 5", "Save the file as UTF-8")


def test_a_tab_among_spaces_and_a_pasted_fence(calc):
    clean = f"{MAN}mortality_rate:\n  value: 0.012\n  se: 0.002\n"
    assert calc(clean.replace("  se", "\tse")) == calc(f"```yaml\n{clean}```\n") == calc(clean)


def test_json_cases(calc):
    case = {"id": "a😀/b", "sex": "male", "age": 30, "mortality_rate": 1.2e-2, "name": None}
    result = calc(json.dumps(case, indent="\t"))
    assert (result["id"], result["current_rate"]) == ("a😀/b", 0.012)


def test_files_that_are_not_cases(attempt):
    word = io.BytesIO()
    docx.Document().save(word)
    attempt(word.getvalue()).refused("a Word or Excel file")
    attempt(r"{\rtf1\ansi age: 30}").refused("RTF")
    attempt("").refused("is empty")
    attempt("# nothing\n").refused("is empty")
    attempt("just words").refused("not a case")
    attempt(f"{RATED}---\n{RATED}").refused("a second case")


def test_what_was_interpreted_is_shown_back(lecalc, write_case):
    case = write_case("sex: m\ndob: 14/03/2009\nmortality_rate: 12 per 1000\n")
    shown = lecalc("check", case).out
    assert "line 2, date_of_birth: '14/03/2009' is read as 14 March 2009" in shown
    assert "'12 per 1000' is read as 0.012 deaths per person-year" in shown
    lecalc("report", case, "-o", "report.html")
    assert "“12 per 1000” as 0.012 deaths per person-year" in html_text("report.html")
