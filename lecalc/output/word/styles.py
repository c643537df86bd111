"""The Word document's page, styles and automatic numbering."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

INDENT = 30  # points, as in style.css
_FONT = "Times New Roman"  # on every system, or matched there letter for letter
_SECTIONS, _REFERENCES = 90, 91

# Name: size, bold, space before, space after, left indent, keep with next.
_STYLES = {
    "Normal": (11, False, 0, 6, 0, False),
    "Title": (22, True, 0, 4, 0, True),
    "Subtitle": (14, False, 0, 2, 0, True),
    "Heading 1": (13.5, True, 18, 6, None, True),
    "Heading 2": (11, True, 10, 4, INDENT, True),
    "Numbered Paragraph": (11, False, 0, 6, None, False),
    "Headline": (14, True, 4, 8, INDENT, False),
    "Warning": (10, False, 0, 4, INDENT, False),
    "Formula": (11, False, 0, 6, 48, False),
    "Caption": (10, False, 8, 4, INDENT, False),
    "Table Text": (9.5, False, 1.5, 1.5, 0, False),
    "Small Table Text": (8, False, 0.5, 0.5, 0, False),
    "Table Note": (9, False, 3, 9, INDENT, False),
    "Note": (10, False, 0, 4, 0, False),
    "Reference": (10, False, 0, 3, None, False),
    "List Bullet": (10, False, 0, 3, None, False),
    "Signature": (11, False, 26, 6, INDENT, False),
    "Header": (9, False, 0, 0, 0, False),
    "Footer": (9, False, 0, 0, 0, False),
}


def element(xml: str) -> Any:
    """Parses a fragment of WordprocessingML. Never give it users' text."""
    name_end = min(at for at in (xml.find(" "), xml.find(">"), xml.find("/")) if at > 0)
    return parse_xml(f"{xml[:name_end]} {nsdecls('w')}{xml[name_end:]}")


def _define(document: Any, name: str) -> Any:
    size, bold, before, after, indent, keep = _STYLES[name]
    styles = document.styles
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    if name != "Normal":
        style.base_style = styles["Normal"]
    # The default template's theme fonts, colours, rules and tabs would override what is set here.
    for unwanted in style.element.xpath(
        "w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs | w:pPr/w:contextualSpacing"
    ):
        unwanted.getparent().remove(unwanted)
    style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), bold
    style.font.color.rgb = RGBColor(0, 0, 0)
    layout = style.paragraph_format
    layout.space_before, layout.space_after = Pt(before), Pt(after)
    layout.keep_with_next, layout.widow_control = keep, True
    layout.line_spacing = 1.0 if "Table" in name else 1.1
    if indent is not None:
        layout.left_indent = Pt(indent)
    return style


def _level(depth: int, text: str, style: Any) -> str:
    return (
        f'<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
        f'<w:pStyle w:val="{style.style_id}"/><w:lvlText w:val="{text}"/><w:lvlJc w:val="left"/>'
        f'<w:pPr><w:ind w:left="{INDENT * 20}" w:hanging="{INDENT * 20}"/></w:pPr></w:lvl>'
    )


def _number(document: Any, number: int, levels: list[tuple[str, str]]) -> None:
    """Word's own numbering, so that it follows the expert's edits."""
    definitions = document.part.numbering_part.element
    styles = [document.styles[name] for name, _ in levels]
    body = "".join(_level(depth, levels[depth][1], style) for depth, style in enumerate(styles))
    definitions.find(qn("w:num")).addprevious(
        element(
            f'<w:abstractNum w:abstractNumId="{number}">'
            f'<w:multiLevelType w:val="multilevel"/>{body}</w:abstractNum>'
        )
    )
    identifier = definitions.add_num(number).numId
    for depth, style in enumerate(styles):
        numbering = style.element.get_or_add_pPr().get_or_add_numPr()
        numbering.get_or_add_ilvl().val = depth
        numbering.get_or_add_numId().val = identifier


def prepare(document: Any, paper: str) -> float:
    """Sets up a new document, and gives the width of its text in points."""
    for name in _STYLES:
        _define(document, name)
    _number(document, _SECTIONS, [("Heading 1", "%1"), ("Numbered Paragraph", "%1.%2")])
    _number(document, _REFERENCES, [("Reference", "%1.")])
    language = "en-US" if paper == "letter" else "en-GB"
    document.styles["Normal"].element.rPr.append(element(f'<w:lang w:val="{language}"/>'))
    section = document.sections[0]
    size = (215.9, 279.4) if paper == "letter" else (210, 297)
    section.page_width, section.page_height = map(Mm, size)
    section.top_margin = section.bottom_margin = Mm(22)
    section.left_margin, section.right_margin = Mm(25), Mm(23)
    width = Mm(size[0] - 48)
    document.styles["Footer"].paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
    return float(width.pt)
