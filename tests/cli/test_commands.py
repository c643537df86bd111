"""The single-case commands, their options, and the Python interface."""

import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest
import yaml
from pytest import approx
from support import COMMAND, SAMPLE_FOLDER, SAMPLES, TABLES, linux_only, process

import lecalc as package

SIMPLE = ["--age", "30", "--sex", "male", "--mortality-rate", "0.012"]


def test_the_json_has_the_public_keys(calc):
    result = calc(
        relative_risk={"value": 3, "se": 0.5}, damages={"discount_rate": 0, "annual_cost": 1}
    )
    public = {
        "": "schema_version id age sex table method life_expectancy median_survival current_rate "
        "normal_life_expectancy percent_of_normal years_lost interval methods life_table warnings",
        "interval": "lower upper level kind",
        "methods": "edr rr rate_up ldr ple",
        "damages": "life_multiplier term_certain_multiplier equivalent_age present_value",
    }
    for part, keys in public.items():
        assert set(keys.split()) <= set(result.get(part, result))
    columns = "age rate q survivors life_expectancy reference_rate reference_life_expectancy"
    assert set(columns.split()) <= set(result["life_table"][0])
    assert (result["id"], result["table"], result["schema_version"]) == ("case", "us-2024", 1)


def test_options_standard_input_and_a_file_agree(lecalc, calc):
    expected = calc(mortality_rate=0.012)["life_expectancy"]
    piped = lecalc("calc", "-", "--json", stdin="age: 30\nsex: m\nmortality_rate: 0.012")
    assert piped.json["life_expectancy"] == expected
    assert lecalc("calc", *SIMPLE, "--field", "life_expectancy").out == f"{expected}\n"


def test_the_summary(lecalc):
    outcome = lecalc("calc", *SIMPLE, "--lower", "0.009", "--upper", "0.016")
    assert "33.4 more years, to age 63.4" in outcome.out
    assert "30.4 to 36.2" in outcome.out
    assert "\x1b" not in outcome.out


def test_options_override_the_case(lecalc, write_case):
    case = write_case(mortality_rate=0.012, method="rr", table="us-2010")
    changes = "--method ple --table uk --valuation-date 2027-01-01 --discount-rate 1%"
    result = lecalc("calc", case, "--json", *changes.split()).json
    assert (result["method"], result["table"]) == ("ple", "uk-2022-24")
    assert (result["valuation_date"], result["damages"]["discount_rate"]) == ("2027-01-01", 0.01)
    assert [warning["code"] for warning in result["warnings"]] == ["age_not_moved"]
    lecalc("calc", case, "--method", "lrd").refused("command line: method:", "'lrd'")
    lecalc("calc", case, "--age", "40").refused("--age is for a case without a file")


def test_fields(lecalc):
    assert float(lecalc("calc", *SIMPLE, "--field", "life_expectancy_rr").out) == approx(
        26, abs=0.02
    )
    lecalc("calc", *SIMPLE, "--field", "lower").refused("this case has no lower")
    lecalc("calc", *SIMPLE, "--field", "life_expectency").refused("Did you mean life_expectancy?")


def test_strict_and_quiet(lecalc):
    sample = SAMPLE_FOLDER / "uk-cerebral-palsy.yaml"
    strict = lecalc("calc", sample, "--strict")
    assert (strict.code, strict.out) == (1, "")
    assert "successor_study" in strict.err
    assert lecalc("calc", sample, "--quiet").err == ""
    assert lecalc("calc", *SIMPLE, "--strict").code == 0
    assert lecalc("check", sample, "--strict").code == 1


def test_the_starter_works_with_each_commented_part(lecalc, calc):
    assert lecalc("new", "start.yaml").code == 0
    assert lecalc("new", "--expert", "expert.yaml").code == 0
    lecalc("check", "expert.yaml").refused("looks like an expert file")
    lecalc("new", "start.yaml").refused("never replaces")
    text = Path("start.yaml").read_text()
    assert lecalc("new").out == text
    head, _, tail = text.partition("# Your judgement, each step with its reason.\n")
    assert (
        calc(head + tail.replace("\n# ", "\n").removeprefix("# "))["damages"]["present_value"] > 0
    )


def test_check_goes_on_past_a_bad_case(lecalc, write_case):
    outcome = lecalc("check", write_case(file="bad.yaml"), write_case(relative_risk=2))
    assert outcome.code == 2
    assert "bad.yaml" in outcome.err
    assert "case.yaml: ok" in outcome.out


def test_the_schema_accepts_the_samples_and_rejects_a_misspelling(lecalc):
    schema = lecalc("schema").json
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for sample in SAMPLES:
        case = json.loads(json.dumps(yaml.safe_load(sample.read_text()), default=str))
        validator.validate(case)
    with pytest.raises(jsonschema.ValidationError):
        validator.validate({"sex": "male", "mortalty_rate": 0.1})


def test_every_table_is_catalogued_with_its_source(lecalc):
    tables = lecalc("tables", "--json").json
    assert {path.stem for path in TABLES.glob("u[sk]-*.csv")} <= {table["id"] for table in tables}
    listing = lecalc("tables").out
    for table in tables:
        assert all(table[key] for key in ("publication", "edition", "licence", "checked"))
        assert table["id"] in listing
        assert "Life expectancy" in lecalc("tables", table["id"]).out
    assert lecalc("tables", "uk", "--json").json["figures"]["male"][0]["q"] == approx(0.004602)
    lecalc("tables", "us-2042").refused("Did you mean us-2024?")


def test_no_state_leaks_between_tables(calc):
    first = calc(mortality_rate=0.012)
    calc(table="uk-projected", mortality_schedule=[{"from_age": 30, "to_age": 40, "rate": 0.5}])
    calc(sex="female", relative_risk=900)
    assert calc(mortality_rate=0.012) == first


def test_the_python_interface():
    result = package.assess(package.load_case(SAMPLE_FOLDER / "us-rate.yaml"))
    assert result.life_expectancy == approx(33.35, abs=0.02)
    assert result.life_table_frame()["survivors"].iloc[0] == 100_000
    with pytest.raises(package.InputError) as refusal:
        package.make_case({"age": -1, "sex": "male", "relative_risk": 2})
    assert refusal.value.problems[0].key == "age"


def test_help_and_version(lecalc):
    assert lecalc("--version").out == f"lecalc {package.__version__}\n"
    commands = (
        "report calc new check schema tables batch fit parity backtest yll verify diff validate"
    )
    for command in commands.split():
        assert command in lecalc("--help").out
        assert "Usage" in lecalc(command, "--help").out


def test_shell_completion():
    asked = {"_LECALC_COMPLETE": "complete_bash", "COMP_WORDS": "lecalc ba", "COMP_CWORD": "1"}
    assert process(env=os.environ | asked).stdout.split() == ["batch", "backtest"]


def test_calc_imports_no_heavy_library():
    script = (
        "import sys, atexit; from lecalc.cli import main; "
        "atexit.register(lambda: print(*sys.modules)); main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "calc", *SIMPLE], capture_output=True, text=True
    )
    assert "33.4" in done.stdout
    assert not {"pandas", "scipy", "weasyprint", "jinja2"} & set(done.stdout.split())


def test_a_crash_shows_no_case_data(lecalc, write_case, monkeypatch):
    def crash(case, *_):
        raise RuntimeError(case.inputs.name)

    monkeypatch.delenv("LECALC_DEBUG")
    monkeypatch.setattr("lecalc.assessment.result.form_opinion", crash)
    outcome = lecalc("calc", write_case(name="Confidential", relative_risk=2))
    assert outcome.code == 1
    assert "RuntimeError" in outcome.err
    assert "Confidential" not in outcome.err


@linux_only
@pytest.mark.parametrize(
    "arguments",
    [["calc", *SIMPLE], ["tables", "us"], ["schema"], ["batch", SAMPLE_FOLDER, "-q"], ["--help"]],
)
def test_a_closed_pipe_ends_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@linux_only
@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_in_a_terminal(no_color, coloured):
    screen, terminal = os.openpty()
    environment = os.environ | {"NO_COLOR": no_color, "TERM": "xterm"}
    subprocess.run([*COMMAND, "calc", "absent.yaml"], stderr=terminal, env=environment)
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"no such file" in shown
    assert (b"31m" in shown) == coloured
