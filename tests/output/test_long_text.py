"""A pasted address, however long, is all there and inside the page."""

import shutil
import zipfile
from collections import Counter

import docx
import pypdf
import pytest
from fontTools.ttLib import TTFont
from printing import each_engine, print_with
from support import (
    ROOT,
    SHORTEST,
    SLOW_PARTS,
    TABLES,
    each_sample,
    html_text,
    leaving_out,
    pdf_page,
)

from lecalc import assess, load_case
from lecalc.output.page.long_text import in_pieces
from lecalc.output.page.report import report_page

# Each field is written in a letter of its own, which the report's own words do not use.
LETTERS = "бвгджзийклмнптфцчшщэюя"
PROSE = ("instructions", "material_relied_on", "facts", "conclusions", "justification")
LEFT, RIGHT, BOTTOM = (millimetres * 72 / 25.4 for millimetres in (25, 23, 22))


@pytest.fixture
def long_case(write_case):
    texts = (letter * 1500 for letter in LETTERS)
    shutil.copy(TABLES / "us-2019.csv", "table.csv")
    return write_case(
        **{key: next(texts) for key in ("id", "name", "court_name", "claim_number", *PROSE)},
        diagnosis=next(texts)[0] * 20_000,
        court="england_wales",
        expert={key: next(texts) for key in ("name", "title", "address", "qualifications")},
        table={"file": "table.csv", "source": next(texts)},
        mortality_schedule=[{"from_age": 30, "to_age": 40, "rate": 0.01, "source": next(texts)}],
        adjustments=[{"percent": -5, "reason": next(texts)}],
        damages={"discount_rate": "1%", "costs": [{"item": next(texts), "annual_cost": 100}]},
    )


def letters_in(text):
    return Counter(letter for letter in text if letter in LETTERS)


def letters_inside_the_margins(path):
    with TTFont(ROOT / "templates/fonts/SourceSerif4-Regular.ttf") as font:
        glyphs, em = font.getBestCmap(), font["head"].unitsPerEm
        widths = {letter: font["hmtx"][glyphs[ord(letter)]][0] / em for letter in LETTERS}
    found = Counter()
    for page in pypdf.PdfReader(path).pages:

        def visit(text, outer, inner, font, size, box=page.mediabox):
            x, y = (inner[4] * outer[0] + outer[4], inner[5] * outer[3] + outer[5])
            end = x + sum(widths.get(letter, 0) for letter in text) * size * outer[0]
            # A line may end one letter into the margin, where a piece of the text begins.
            end -= max(widths.values()) * size * outer[0]
            if x > LEFT - 1 and end < box.width - RIGHT and BOTTOM < y < box.height - BOTTOM:
                found.update(letters_in(text))

        page.extract_text(visitor_text=visit)
    return found


def shown(path):
    """Less the running head, which is in the margin."""
    return letters_in(html_text(path).partition("DRAFT")[2])


@each_engine
def test_a_pdf_has_every_letter_inside_its_margins(lecalc, long_case, engine):
    print_with(lecalc, engine, long_case, "--format", "html", to="case.pdf")
    assert len(shown("case.html")) == 18
    assert letters_inside_the_margins("case.pdf") == shown("case.html")
    assert lecalc("verify", "case.pdf").code == 0


def test_word_and_the_terminal_have_every_letter(lecalc, long_case):
    assert lecalc("report", long_case, "--format", "docx", "--format", "html").code == 0
    body = zipfile.ZipFile("case.docx").read("word/document.xml").decode()
    assert letters_in(body) == shown("case.html")
    rows = [row for table in docx.Document("case.docx").tables for row in table.rows]
    may_split = [row for row in rows if not row._tr.xpath("w:trPr/w:cantSplit")]
    assert len(may_split) == sum(any(len(c.text) > 1000 for c in row.cells) for row in rows) > 3
    assert letters_in(lecalc("calc", long_case).out)[LETTERS[1]] >= 1500


@each_engine
def test_a_house_template_keeps_the_text_as_typed(lecalc, write_case, engine):
    typed = "".join(f"{number}&amp;<é>'" for number in range(150)) + " then some words" * 20
    cell = "<table title='a > b'><TR><td>Matter</td><td>{{ inputs.diagnosis }}</td></TR></table>"
    write_case(cell, "house/letterhead.html")
    case = write_case(**SHORTEST, diagnosis=typed)
    print_with(lecalc, engine, case, *leaving_out(SLOW_PARTS))
    assert typed.replace(" ", "") in pdf_page("report.pdf", 1).replace(" ", "")


@each_sample
def test_an_ordinary_page_is_left_alone(sample):
    page = report_page(assess(load_case(sample))).for_printing()
    assert in_pieces(page) == page
