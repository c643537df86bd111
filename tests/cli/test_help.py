"""What --help shows."""

import pytest

from lecalc.cli import _PANELS

COMMANDS = [[], *([name] for panel in _PANELS.values() for name in panel)]


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
def test_a_flag_is_shown_without_a_value(lecalc, command):
    shown = lecalc(*command, "--help").out
    assert "--help" in shown
    assert "bool" not in shown.lower()


def test_an_option_still_shows_its_value(lecalc):
    assert "--template DIR" in " ".join(lecalc("report", "--help").out.split())
