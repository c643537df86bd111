"""From a file's bytes to text."""

import codecs
import re
import stat
from pathlib import Path
from typing import BinaryIO

from lecalc.errors import refusal
from lecalc.reading.limits import MEGABYTE

ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"

_NOT_TEXT = {
    ZIP: "a Word or Excel file",
    OLD_OFFICE: "a Word or Excel file",
    b"{\\rtf": "an RTF (rich text) file",
    b"%PDF": "a PDF",
}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\u00ad]")
_LINE_ENDS = re.compile("\r\r\n|\r\n|\r")
_SOFT_BREAKS = re.compile("[\v\f\x85\u2028\u2029]")  # such as Word's Shift+Enter
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {ord("￡"): ord("£")}
_FULL_WIDTH_WORD = re.compile("[０-９Ａ-Ｚａ-ｚ]+")
# Excel's spelling of characters that XML cannot hold. Others are left: `scan_x1200_a` is a name.
_ESCAPE = re.compile(
    r"_x(000D)_(?:\n|_x000A_)|_x(000[9A-D]|0020|00A0|005F|202[89])_", re.IGNORECASE
)
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_FENCE = re.compile(r"\A(\s*)```\w*(?=\n)|(?<=\n)```(?=\s*\Z)")  # from pasting formatted text
# Four accented letters or signs in a row, or a stretch of UTF-8, is not Western European text.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4}|\xc3[\x80-\xbf]|\xc2[\xa0-\xbf]|\xe2\x80")
# Mac Roman's accents and quotes, where Windows-1252 would put a capital or a sign inside a word.
_MAC_ROMAN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[a-z][\x88\x8a-\x8e\x91\x98\x9f\xd2-\xd5]"
    rb"|[A-Za-z][\x87\x89\x93\x95\x99\x9b\x9f][a-z]|[A-Z][\x8a\x8e][a-z]|\xd5[A-Z][a-z]"
    rb"|(?<![A-Za-z])\x83[a-z]"
)
# In a file from an old Mac, only £ is sure to be itself.
_NOT_ASCII_OR_POUND = re.compile(rb"[\x80-\xa2\xa4-\xff]")
WINDOWS_1252 = "Windows-1252"


def _as_spelled_on_disk(path: Path) -> Path:
    """Reading a case narrows full-width letters and digits, which a file's name may really have."""
    if path.exists() or path.parent == path:
        return path
    parent = _as_spelled_on_disk(path.parent)
    same = [entry for entry in parent.iterdir() if tidy(entry.name) == path.name]
    return same[0] if len(same) == 1 else path


def file_in(folder: Path, name: str) -> Path | None:
    """The file that a case names, if it exists. A Windows path's backslashes work anywhere."""
    for spelling in dict.fromkeys([name, name.replace("\\", "/")]):
        try:
            path = _as_spelled_on_disk(folder / Path(spelling).expanduser())
            if path.exists():
                return path
        except (OSError, ValueError, RuntimeError):
            continue
    return None


def read_stream(stream: BinaryIO, name: str, limit: int) -> bytes:
    data = stream.read(limit + 1)
    if len(data) > limit:
        raise refusal(f"the file is larger than the limit of {limit // MEGABYTE} MB.", name)
    return data


def read_bytes(path: Path, limit: int, *, named_in_a_file: bool = False) -> bytes:
    """A file's bytes. Only a path given on the command line may be a pipe, which can block."""
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode):
            raise refusal("this is a folder, and a file is needed.", str(path))
        if named_in_a_file and not stat.S_ISREG(mode):
            raise refusal("this is not an ordinary file.", str(path))
        with path.open("rb") as stream:
            return read_stream(stream, str(path), limit)
    except FileNotFoundError:
        raise refusal("there is no such file.", str(path)) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise refusal(f"the file cannot be read ({cause}).", str(path)) from None


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) // 3:
        # UTF-16 with no mark. The zero byte of a Latin letter comes second if it is little-endian.
        zeros_first, zeros_second = start[::2].count(0), start[1::2].count(0)
        return "utf-16-le" if zeros_second > zeros_first else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return WINDOWS_1252
    return "utf-8"


def narrowed(text: str) -> str:
    """With ordinary letters, digits and signs for the full-width ones of East Asian keyboards."""
    return text if text.isascii() else text.translate(_FULL_WIDTH)


def tidy(text: str, soft_break: str = "\n", *, narrow: bool = True) -> str:
    """Ordinary spaces, line ends, letters and digits in place of a word processor's.

    Full-width signs stay, since a comma among them is not one that parts cells.
    """
    if not text.isascii():
        text = _INVISIBLE.sub("", _ODD_SPACES.sub(" ", text))
        if narrow:
            text = _FULL_WIDTH_WORD.sub(lambda word: narrowed(word[0]), text)
    return _SOFT_BREAKS.sub(soft_break, _LINE_ENDS.sub("\n", text))


def unescaped(value: str) -> str:
    """One cell or value, with Excel's `_x000D_` and its kin as what they stand for."""
    if "_x" not in value:
        return value
    return _ESCAPE.sub(lambda code: tidy(chr(int(code[1] or code[2], 16)), " "), value)


def _check_western(data: bytes, name: str) -> None:
    """Refuse bytes that Windows-1252 would turn into the wrong letters."""

    def line_of(found: re.Match[bytes]) -> int:
        return len(data[: found.end()].splitlines())

    if odd := _NOT_WESTERN.search(data):
        message = "the letters here are in an encoding that cannot be told. Save the file as UTF-8."
        raise refusal(message, name, line_of(odd))
    if b"\0" in data:
        return  # not text at all, which is refused for its control characters
    old_mac_line_ends = b"\r" in data and b"\n" not in data
    doubtful = _NOT_ASCII_OR_POUND if old_mac_line_ends else _MAC_ROMAN
    if odd := doubtful.search(data):
        message = (
            "the letters here seem to be in Mac Roman, or another old encoding that cannot be "
            "told. Save the file as UTF-8."
        )
        raise refusal(message, name, line_of(odd))


def decode(
    data: bytes, name: str, *, soft_break: str = "\n", narrow: bool = True
) -> tuple[str, str]:
    """The tidied text, and the encoding that it was read in.

    `soft_break` replaces a word processor's line breaks, unless they are the only line ends.
    """
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise refusal(f"this is {kind}, not plain text. Save it as plain text (UTF-8).", name)
    encoding = _encoding(data)
    if encoding == WINDOWS_1252:
        _check_western(data, name)
    try:
        text = data.decode(encoding).rstrip("\x1a\x00")
    except UnicodeDecodeError:
        raise refusal("this is not a text file in UTF-8, UTF-16 or Windows-1252.", name) from None
    has_line_ends = re.search(r"[\r\n]\s*\S", text)
    text = tidy(text, soft_break if has_line_ends else "\n", narrow=narrow)
    if found := CONTROL.search(text):
        raise refusal(
            f"there is a control character (U+{ord(found[0]):04X}) here, so this may not be a "
            "text file. Remove it, or save the file as plain text.",
            name,
            text.count("\n", 0, found.start()) + 1,
        )
    if "```" in text[:100]:
        text = _FENCE.sub(r"\1", text)
    if not text or text.isspace():
        raise refusal("the file is empty.", name)
    return text, encoding


def quoted(value: object) -> str:
    """A user's value as a message shows it: quoted, on one line, and not too long."""
    text = f"{value:.12g}" if isinstance(value, float) else " ".join(str(value).split())
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def printable(text: object) -> str:
    return CONTROL.sub("\ufffd", str(text))
