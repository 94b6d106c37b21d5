"""Reads the commands and the files that the manual shows.

A `sh` block has commands. A `console` block has a command after `$ `, and then what it prints,
with `...` for any lines. A block that starts with `# NAME.toml` or `# NAME.stream` is that file.
"""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


class Command(NamedTuple):
    text: str
    printed: str | None = None


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", PAGES[page].read_text(), re.S | re.M)


def commands(page):
    for language, text in blocks(page):
        if language == "console":
            yield Command(*text.removeprefix("$ ").split("\n", 1))
        elif language == "sh":
            for line in text.replace("\\\n", "").splitlines():
                yield Command(re.sub(r"\s+# .*", "", line))


def files(page):
    for _, text in blocks(page):
        if name := re.match(r"# (\w+\.(toml|stream))\b", text):
            yield name[1], text


def as_pattern(printed):
    lines = printed.splitlines()
    return "".join(r"(.*\n)*" if line == "..." else re.escape(line) + r"\n" for line in lines)
