"""The Word report."""

import re
import zipfile
from pathlib import Path

import docx
from support import each_sample, html_text


@each_sample
def test_word_has_the_same_words_as_the_html(lecalc, sample):
    assert lecalc("report", sample, "-o", "report.docx", "--format", "html").code == 0
    document, page = docx.Document("report.docx"), Path("report.html").read_text()
    assert len(document.tables) == page.count("<table>")
    assert len(document.inline_shapes) == page.count("<svg") == 3
    Path("words.html").write_text(re.sub(r'<svg.*?</svg>|<div class="running".*?</div>', "", page))
    written = "".join(node.text for node in document.element.xpath("//w:t"))
    assert "".join(written.split()) == "".join(html_text("words.html").split())


def test_real_styles_page_numbers_and_literal_text(lecalc, write_case):
    name = "<b> & {{ 7*7 }} </w:t> =1+1"
    lecalc("report", write_case(name=name, relative_risk=2), "-o", "report.docx")
    document = docx.Document("report.docx")
    styles = {paragraph.text: paragraph.style.name for paragraph in document.paragraphs}
    assert (styles["Opinion"], styles["The life table"]) == ("Heading 1", "Heading 2")
    assert styles[name] == "Subtitle"
    assert name in document.sections[0].header.paragraphs[0].text
    assert document.tables[-1].rows[0]._tr.xpath("w:trPr/w:tblHeader")
    with zipfile.ZipFile("report.docx") as package:
        assert b"NUMPAGES" in package.read("word/footer1.xml")
