"""Reads the commands and the files that the manual shows.

A `sh` block has commands. A `console` block has a command after `$ `, and then what it prints,
with `...` for any lines. A block whose first line is a comment that names a `.toml`, `.stream`,
`.protocol` or `.v` file is that file.
"""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PAGES = {
    str(page.relative_to(ROOT)): page
    for page in [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]
}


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
        elif name := re.match(r"(?:#|//) ([\w-]+\.(?:toml|stream|protocol|v))\b", text):
            yield Command(f"cat > {name[1]} <<'END_OF_FILE'\n{text}END_OF_FILE")


def links(page):
    """Each link within the project, as a path and an anchor."""
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", PAGES[page].read_text(), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        yield (PAGES[page].parent / path).resolve() if path else PAGES[page], anchor


def as_pattern(printed):
    lines = printed.splitlines()
    return "".join(r"(.*\n)*" if line == "..." else re.escape(line) + r"\n" for line in lines)
