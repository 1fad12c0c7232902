"""Weaves the literate tests into one page: unindented comments are the prose."""

import re
from itertools import groupby
from pathlib import Path

import markdown
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from report.files import write_together
from report.pages import render

SCAFFOLDING = re.compile(r"#include |namespace( polmesh)? \{$|\}  // namespace|using ")


def _weave(source: str) -> str:
    lines = [line for line in source.splitlines() if not SCAFFOLDING.match(line)]
    pieces = []
    for is_prose, group in groupby(lines, key=lambda line: line.startswith("//")):
        if is_prose:
            prose = "\n".join(line.removeprefix("//").removeprefix(" ") for line in group)
            pieces.append(markdown.markdown(re.sub(r"^#", "##", prose, flags=re.MULTILINE)))
        elif code := "\n".join(group).strip("\n"):
            pieces.append(highlight(code, get_lexer_by_name("cpp"), HtmlFormatter()))
    return "\n".join(pieces)


def write_walkthrough(chapters: list[Path], output: Path) -> None:
    """Writes the page, with the chapters in the order of their file names."""
    sources = [path.read_text(encoding="utf-8") for path in sorted(chapters)]
    page = render(
        "walkthrough.html",
        chapters=[(source.partition("\n")[0].lstrip("/# "), _weave(source)) for source in sources],
        code_style=HtmlFormatter(style="friendly").get_style_defs(".highlight"),
    )
    write_together({output: page})
