"""The Word report."""

import html
import io
import re
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import docx
import pytest
from PIL import Image
from printing import PRINTED_SAMPLES
from support import SHORTEST, SLOW_PARTS, html_text, leaving_out


@pytest.mark.parametrize("sample", PRINTED_SAMPLES, ids=lambda path: path.stem)
def test_word_has_the_same_words_as_the_html(lecalc, sample):
    assert lecalc("report", sample, "-o", "report.docx", "--format", "html").code == 0
    document, page = docx.Document("report.docx"), Path("report.html").read_text()
    assert len(document.tables) == page.count("<table>")
    assert len(document.inline_shapes) == page.count("<svg") == 3
    labels = re.findall('<svg[^>]* aria-label="([^"]+)"', page)
    described = document.element.xpath("//wp:docPr/@descr")
    assert described == [" ".join(html.unescape(label).split()) for label in labels]
    assert len(described) == 3
    Path("words.html").write_text(re.sub(r'<svg.*?</svg>|<div class="running".*?</div>', "", page))
    written = "".join(node.text for node in document.element.xpath("//w:t"))
    assert "".join(written.split()) == "".join(html_text("words.html").split())


def test_real_styles_page_numbers_and_literal_text(lecalc, write_case):
    name = "<b> & {{ 7*7 }} </w:t> =1+1"
    lecalc("report", write_case(**SHORTEST, name=name), "-o", "report.docx")
    document = docx.Document("report.docx")
    styles = {paragraph.text: paragraph.style.name for paragraph in document.paragraphs}
    assert (styles["Opinion"], styles["The life table"]) == ("Heading 1", "Heading 2")
    assert styles[name] == "Subtitle"
    assert name in document.sections[0].header.paragraphs[0].text
    assert document.tables[-1].rows[0]._tr.xpath("w:trPr/w:tblHeader")
    with zipfile.ZipFile("report.docx") as package:
        assert b"NUMPAGES" in package.read("word/footer1.xml")


def test_the_file_is_new_and_not_in_compatibility_mode(lecalc, write_case):
    before = datetime.now(UTC).replace(microsecond=0)
    lecalc("report", write_case(**SHORTEST), "-o", "report.docx")
    document = docx.Document("report.docx")
    assert document.core_properties.modified == document.core_properties.created >= before
    mode = './/w:compatSetting[@w:name="compatibilityMode"]/@w:val'
    assert document.settings.element.xpath(mode) == ["15"]
    with zipfile.ZipFile("report.docx") as package:
        assert not [name for name in package.namelist() if "thumbnail" in name]


def logo(kind="PNG", mode="RGB", **options):
    """960 by 480 pixels, which is 254 by 127 mm: red on the left, and blue on the right."""
    image, stream = Image.new("RGB", (960, 480), "red"), io.BytesIO()
    image.paste("blue", (480, 0, 960, 480))
    image.convert(mode).save(stream, kind, **options)
    return stream.getvalue()


@pytest.fixture
def with_letterhead(lecalc, write_case):
    def document(letterhead, css="", files=None):
        for name, content in (files or {"logo.png": logo()}).items():
            write_case(content, f"house/{name}")
        letterhead = re.sub(r"@(\w+\.\w+)", r"""src="{{ asset('\1') }}" """, letterhead)
        write_case(letterhead, "house/letterhead.html")
        write_case(css, "house/house.css")
        case = write_case(**SHORTEST)
        outcome = lecalc("report", case, "-o", "report.docx", *leaving_out(SLOW_PARTS))
        assert outcome.code == 0, outcome.err
        return docx.Document("report.docx")

    return document


HOUSE = """
/* img { width: 1mm } */
#crest { width: 20mm } .logo { width: 30mm } header img { max-height: 10mm }
.top > img, .other { width: 2in } img.forced { width: 1cm !important }
.inner img:hover, .absent img { width: 1mm } .unseen { display: none }
@media screen { .logo { width: 1mm } }
@media print { .printed { height: 36pt } }
"""
WIDTHS = {
    '<img @logo.png style="height: 12mm">': 24,
    '<img @logo.png style="WIDTH:4cm;height:auto">': 40,
    '<img @logo.png style="width: 40mm; height: 5mm">': 10,
    '<img @logo.png style="width: 50%">': 167.9 / 2,
    '<img @logo.png width="96">': 25.4,
    '<img @logo.png height="96">': 50.8,
    '<img @logo.png width="96" class="logo">': 30,
    '<img @logo.png class="logo" id="crest">': 20,
    '<img @logo.png class="logo" style="width: 15mm">': 15,
    '<img @logo.png class="forced" style="width: 15mm">': 10,
    '<img @logo.png class="printed">': 25.4,
    "<header><p><a><img @logo.png></a> A practice</p></header>": 20,
    '<div class="top"><img @logo.png></div>': 50.8,
    '<div class="top"><p class="inner"><img @logo.png></p></div>': 167.9,
    '<table><tr><td style="width: 35mm"><img @logo.png></td><td>A practice</td></tr></table>': 35,
    '<div style="height: 9mm"><img @logo.png style="height: 100%"></div>': 18,
    '<style>.own { height: 8mm }</style><img @logo.png class="own">': 16,
    '<img @logo.png style="width: 900mm">': 167.9,
}


def test_a_logo_keeps_its_styled_size_and_its_shape(with_letterhead):
    hidden = '<p class="unseen"><img @logo.png></p>'
    shapes = with_letterhead("".join(WIDTHS) + hidden, HOUSE).inline_shapes
    widths = dict(zip(WIDTHS, (shape.width.mm for shape in shapes), strict=True))
    assert widths == pytest.approx(WIDTHS, abs=0.05)
    assert {round(shape.width / shape.height, 3) for shape in shapes} == {2}


def test_an_unstyled_logo_is_as_large_as_in_the_pdf_and_has_its_alt_text(with_letterhead):
    stream = io.BytesIO()
    Image.new("RGB", (96, 48)).save(stream, "PNG", dpi=(300, 150))
    letterhead = '<img @small.png alt="A &lt;made-up&gt; crest">'
    document = with_letterhead(letterhead, files={"small.png": stream.getvalue()})
    shape = document.inline_shapes[0]
    assert (shape.width.inches, shape.height.inches) == (1, 0.5)
    assert document.element.xpath("//wp:docPr/@descr")[0] == "A <made-up> crest"


def test_any_jpeg_and_other_kinds_of_image(with_letterhead):
    plain, turned = logo("JPEG"), Image.Exif()
    turned[0x0112] = 6  # to be shown a quarter turn clockwise
    files = {
        "bare.jpg": plain[:2] + plain[4 + int.from_bytes(plain[4:6]) :],
        "cmyk.jpg": logo("JPEG", "CMYK"),
        "profiled.jpg": logo("JPEG", "CMYK", icc_profile=b"damaged"),
        "progressive.jpg": logo("JPEG", progressive=True),
        "misnamed.png": plain,
        **{f"logo.{kind}": logo(kind) for kind in ("gif", "webp", "bmp", "tiff")},
        "turned.jpg": logo("JPEG", exif=turned),
    }
    assert b"JFIF" not in files["bare.jpg"]
    document = with_letterhead("".join(f"<img @{name}>" for name in files), files=files)
    parts = document.element.xpath("//a:blip/@r:embed")
    for name, part, shape in zip(files, parts, document.inline_shapes, strict=True):
        image = Image.open(io.BytesIO(document.part.related_parts[part].blob))
        assert image.size == ((480, 960) if name == "turned.jpg" else (960, 480))
        assert shape.width / shape.height == pytest.approx(image.width / image.height)
        assert not image.getexif()
        assert image.getpixel((9, 9)) == pytest.approx((255, 0, 0), abs=9), name
        assert image.getpixel((-9, -9)) == pytest.approx((0, 0, 255), abs=9), name


def test_a_picture_that_word_cannot_have_leaves_a_marked_gap(with_letterhead):
    drawing = '<svg xmlns="http://www.w3.org/2000/svg"><text>Drawn</text></svg>'
    document = with_letterhead(
        f'<img @logo.svg alt="A crest"><img @cut.jpg>{drawing}<p>A practice{drawing}</p>',
        files={"logo.svg": drawing, "cut.jpg": logo("JPEG")[:200]},
    )
    *gaps, words = document.paragraphs[:5]
    assert all("could not be put in Word" in gap.text for gap in gaps)
    assert all(gap.runs[0].font.highlight_color for gap in gaps)
    assert "(A crest)" in gaps[0].text
    assert words.text == "A practice"
