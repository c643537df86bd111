"""Answering `lecalc new --ask` at a real pseudo-terminal."""

import os
import re
import select
import subprocess
import sys
import time
from pathlib import Path

import yaml

# The script makes the terminal its own, so that Ctrl-C reaches it as a signal.
AT_A_TERMINAL = (
    "import fcntl, signal, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0); "
    "signal.signal(signal.SIGINT, signal.default_int_handler); "
    "from lecalc.cli import main; main()"
)
# What is on the screen when lecalc waits: a prompt, or a request to paste or type lines.
WAITING = re.compile(rb"(> |of its own\.\r\n|only end\.\r\n)\Z")


class Pick(str):
    """The start of an item in a menu, whose number is to be typed."""


class Terminal:
    def __init__(self, *arguments):
        self.screen, terminal = os.openpty()
        self.process = subprocess.Popen(
            [sys.executable, "-c", AT_A_TERMINAL, "new", "--ask", *arguments],
            stdin=terminal,
            stdout=terminal,
            stderr=terminal,
            start_new_session=True,
            env=os.environ | {"TERM": "dumb", "COLUMNS": "100"},
        )
        os.close(terminal)
        self.everything = ""
        self._read()

    def _read(self):
        """Up to the next prompt, or the end."""
        data = b""
        while not WAITING.search(data):
            assert select.select([self.screen], [], [], 120)[0], data
            try:
                data += os.read(self.screen, 4096)
            except OSError:
                break
        self.lines = data.decode(errors="replace").splitlines()
        self.shown = " ".join(" ".join(self.lines).split())
        self.everything += f" {self.shown}"
        return self.shown

    def press(self, keys):
        os.write(self.screen, keys)
        return self._read()

    @property
    def menu(self):
        found = (re.match(r" +([0-9]+|[a-z])  (.*)", line) for line in self.lines)
        return {item[2]: item[1] for item in found if item}

    def type(self, *answers):
        for answer in answers:
            if isinstance(answer, Pick):
                (answer,) = (n for item, n in self.menu.items() if item.startswith(answer))
            self.press(f"{answer}\r".replace("\n", "\r").encode())
        return self.shown

    def go_to(self, words):
        """Press Enter until a question with these words is asked."""
        while words not in self.shown:
            assert "[Enter:" in self.lines[-1], f"waiting for {words!r}: {self.shown}"
            assert "Not accepted" not in self.type(""), self.shown
        return self.shown

    def answer(self, *steps):
        """Each step is some words of a question, and its answer. Other questions get Enter."""
        for words, answer in steps:
            self.go_to(words)
            self.type(answer)
        return self.shown

    def finish(self):
        """With Enter for the rest, and no report."""
        self.answer(("Write the report too?", "no"))
        assert self.code == 0

    def interrupt(self):
        """Python's readline can miss a signal that comes between its prompt and its wait."""
        time.sleep(0.1)  # so that the long wait below is seldom needed
        os.write(self.screen, b"\x03")
        while not select.select([self.screen], [], [], 10)[0]:
            os.write(self.screen, b"\x03")
        self._read()

    @property
    def code(self):
        return self.process.wait(120)

    def close(self):
        self.process.kill()
        self.process.wait()
        os.close(self.screen)


def person(condition="other", age="30", sex="male"):
    """Condition, diagnosis, name, sex, court, table, valuation date, date of birth and age."""
    return [condition, "", "", sex, "", "us", "2026-12-01", "", age]


# Risk factor, adjustment, onset, the life without the event, and the expert.
NOTHING_MORE = [""] * 5
AGREED = ["", "no"]  # the answers are right, and no report is wanted


def written(name="asked.yaml"):
    return yaml.load(Path(name).read_text("utf-8"), yaml.BaseLoader)
