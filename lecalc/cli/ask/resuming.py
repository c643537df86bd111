"""An unfinished case ends with its answers, as comments, so that the questions can go on.

Going on rewrites the file. So a checksum must show that nobody has edited it since.
"""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from lecalc.cli.ask.conversation import AnswerKey, Conversation, Facts
from lecalc.errors import InputError, refusal
from lecalc.reading import limits
from lecalc.reading.text import decode, read_bytes

_HEADING = (
    "\n# The answers so far, for `lecalc new --ask`. Delete them if you finish this by hand.\n"
)
_CHECKSUM = "# Checksum: "


class KeptAnswer(NamedTuple):
    key: AnswerKey
    answer: str
    facts: Facts | None  # None if it is to be asked again


def _checksum(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def with_answers(case_text: str, talk: Conversation) -> str:
    kept = [KeptAnswer(key, answer, talk.settled.get(key)) for key, answer in talk.answers.items()]
    text = case_text + _HEADING + "".join(f"# {json.dumps(answer)}\n" for answer in kept)
    return f"{text}{_CHECKSUM}{_checksum(text)}\n"


def earlier_answers(file: Path) -> list[KeptAnswer] | None:
    """None unless the file is an unfinished case. Raises InputError if it has been edited."""
    try:
        data = read_bytes(file, limits.CASE_BYTES, named_in_a_file=True)
        whole, _ = decode(data, str(file))
    except InputError:
        return None
    if _HEADING not in whole:
        return None
    text, _, checksum = whole.rpartition(_CHECKSUM)
    if checksum.strip() != _checksum(text):
        message = (
            "this case has been edited since the questions wrote it, and going on with them would "
            "lose the edits. Finish it in a text editor, or pick another name."
        )
        raise refusal(message, str(file))
    lines = text.rpartition(_HEADING)[2].splitlines()
    stored = (json.loads(line.removeprefix("# ")) for line in lines)
    return [
        KeptAnswer(tuple(key), answer, None if facts is None else tuple(facts))
        for key, answer, facts in stored
    ]
