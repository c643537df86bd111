"""What a court's filing system, a screen reader and `verify` find in a PDF."""

import html
import json
import re
from pathlib import Path

import pypdf
import pytest
from printing import each_engine, print_with
from support import AFTER_PAGE_ONE, ROOT, SHORTEST, leaving_out

from lecalc.output.data.record import ATTACHMENT


def information(reader):
    return [part for key, part in reader.metadata.items() if key.startswith("/LecalcRecord")]


def html_record(path):
    found = re.search('name="lecalc-record" content="([^"]*)"', Path(path).read_text("utf-8"))
    return html.unescape(found[1])


def tagged(element):
    element = element.get_object()
    if isinstance(element, dict):
        yield element
        for child in element.get("/K", []):
            yield from tagged(child)


@each_engine
@pytest.mark.parametrize(
    ("court", "options", "attached"),
    [("england_wales", [], True), ("us_federal", [], False), (None, ["--no-attachment"], False)],
)
def test_the_record_is_there_with_or_without_an_attachment(
    lecalc, write_case, engine, court, options, attached
):
    case = write_case(**SHORTEST, court=court, name="Zoë (a) \\ b)")
    print_with(lecalc, engine, case, "--format", "html", *options, *leaving_out(AFTER_PAGE_ONE))
    reader = pypdf.PdfReader("report.pdf")
    (record,) = information(reader)
    assert dict(reader.attachments) == ({ATTACHMENT: [record.encode()]} if attached else {})
    assert ("/EmbeddedFiles" in reader.root_object.get("/Names", {})) == attached
    assert json.loads(record) == json.loads(html_record("report.html")) | {"pdf_engine": engine}
    verified = lecalc("verify", "report.pdf", "--json").json
    assert (verified["agrees"], verified["pdf_engine"]) == (True, engine)
    assert lecalc("diff", "report.pdf", case, "--json").json["difference"] == 0
    if engine == "weasyprint":
        claim = reader.xmp_metadata
        assert (claim.pdfaid_part, claim.pdfaid_conformance) == ("3" if attached else "2", "A")
    else:
        assert reader.xmp_metadata is None


@each_engine
def test_a_long_record_is_split_into_strings_that_pdf_a_allows(lecalc, write_case, engine):
    case = write_case(**SHORTEST, facts="é " * 5000)
    print_with(lecalc, engine, case, "--no-attachment", *leaving_out(AFTER_PAGE_ONE))
    parts = information(pypdf.PdfReader("report.pdf"))
    assert len(parts) == 2
    assert max(map(len, parts)) < 32_767
    assert lecalc("verify", "report.pdf", "--json").json["agrees"]


def test_copies_that_disagree_fail(lecalc, write_case):
    case = write_case(**SHORTEST)
    print_with(lecalc, "plutoprint", case)
    writer = pypdf.PdfWriter(clone_from="report.pdf")
    (record,) = information(writer)
    writer.add_metadata({"/LecalcRecord1": record.replace('"male"', '"female"')})
    writer.write("altered.pdf")
    outcome = lecalc("verify", "altered.pdf", "--json")
    assert outcome.code == 1
    assert [one["name"] for one in json.loads(outcome.out)["differences"]] == ["record_copies"]
    assert "has been altered" in " ".join(lecalc("verify", "altered.pdf").out.split())
    lecalc("diff", "altered.pdf", case).refused("two copies of the record differ")


def test_an_attachment_alone_verifies_as_in_1_0(lecalc):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(100, 100)
    record = html_record(ROOT / "tests/released/format-1/down-syndrome-adult.html")
    writer.add_attachment(ATTACHMENT, record.encode())
    writer.write("old.pdf")
    verified = lecalc("verify", "old.pdf", "--json").json
    assert (verified["agrees"], verified["pdf_engine"]) == (True, None)


def test_each_chart_has_text_that_says_what_it_shows(lecalc, write_case):
    case = write_case(age=80, mortality_rate=0.1)
    print_with(lecalc, "weasyprint", case, "--format", "html")
    result = lecalc("calc", case, "--json").json
    root = pypdf.PdfReader("report.pdf").root_object["/StructTreeRoot"]
    texts = [one["/Alt"] for one in tagged(root) if one.get("/S") == "/Figure"]
    labels = re.findall('aria-label="([^"]*)"', Path("report.html").read_text("utf-8"))
    assert texts == list(map(html.unescape, labels))
    survival, rates, sensitivity = texts
    assert f"live another {result['median_survival']:.1f} years" in survival
    assert re.search(r"Constant relative risk: 0\.10* at age 80, and [0-9.]+ at age \d+\.", rates)
    assert f"the opinion of {result['life_expectancy']:.1f} years" in sensitivity
