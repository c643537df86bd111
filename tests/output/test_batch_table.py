import sys


def test_a_batchs_table_rounds_a_half_as_calc_does(lecalc, write_case, monkeypatch):
    case = write_case(percent_of_normal="50.5%")
    assert "51%" in lecalc("calc", case).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "51%" in lecalc("batch", case).out
