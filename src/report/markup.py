"""One table, spelt as Markdown and as LaTeX. Text stays text in both."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

NUMBER = re.compile(r"(-?\d+)(?:\.(\d+))?(?:e([-+]?\d+))?")
LATEX_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},
    **{character: f"${character}$" for character in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    '"': "''",
    "\u2212": "$-$",
    "\u2013": "--",
    "\u2014": "---",
    "\u2019": "'",
    "±": r"$\pm$",
    "∞": r"$\infty$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "µ": r"$\mu$",
    "°": r"$^\circ$",
    "≈": r"$\approx$",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "→": r"$\to$",
    **{raised: f"$^{plain}$" for raised, plain in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True)},
}
LATEX_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
LONGEST_FLOATING_TABLE = 36
# How many characters of each size fit across a page with margins of an inch.
LATEX_SIZES = (("normalsize", 88), ("footnotesize", 104), ("scriptsize", 112))


@dataclass(frozen=True)
class Cell:
    text: str
    latex: str = ""  # if it is not the escaped text
    mark: str = ""  # a class for the HTML page
    note: str = ""  # shown under the text there


@dataclass
class Table:
    caption: str
    header: Sequence[Cell]
    rows: list[Sequence[Cell]] = field(default_factory=list)


def _markdown_text(text: str) -> str:
    if NUMBER.fullmatch(text):
        return text
    text = re.sub(r"\s", " ", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|$~])", r"\\\1", text)


def markdown(table: Table) -> Iterator[str]:
    def line(cells: Sequence[Cell]) -> str:
        return "| " + " | ".join(_markdown_text(cell.text) for cell in cells) + " |\n"

    yield _markdown_text(table.caption) + "\n\n" + line(table.header)
    yield "|" + " --- |" * len(table.header) + "\n"
    yield from map(line, table.rows)


def _latex_character(character: str) -> str:
    if character in LATEX_ESCAPES:
        return LATEX_ESCAPES[character]
    if not character.isprintable():
        return " "
    if ord(character) < 0x80 or (0xC0 <= ord(character) < 0x100 and character not in "ÐÞðþ"):
        return character
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    name = greek[2].lower().replace("lamda", "lambda") if greek else ""
    if greek and greek[1] == "SMALL" and name != "omicron":
        return f"$\\{name}$"
    if name.title() in LATEX_CAPITAL_GREEK:
        return f"$\\{name.title()}$"
    # pdfLaTeX stops at a character that it has no glyph for.
    bare = unicodedata.normalize("NFKD", character)[0]
    return bare if bare.isascii() and bare.isalnum() else f"{{[}}U+{ord(character):04X}{{]}}"


def latex_text(text: str) -> str:
    return "".join(map(_latex_character, text))


def _latex_cell(cell: Cell) -> str:
    """Numbers are set as in the paper: digits in threes, and powers of ten in brackets."""
    match = NUMBER.fullmatch(cell.text)
    if cell.latex or not match:
        return cell.latex or latex_text(cell.text)
    whole, decimals, exponent = match.groups()
    grouped = "." + r"\,".join(re.findall(r"\d{1,3}", decimals)) if decimals else ""
    return f"${whole}{grouped}" + (rf"\,[{int(exponent)}]$" if exponent else "$")


def _latex_size(table: Table) -> str:
    columns = zip(table.header, *table.rows, strict=True)
    width = sum(max(len(cell.text) for cell in column) + 2 for column in columns)
    size = next((name for name, most in LATEX_SIZES if width <= most), "tiny")
    return f"\\{size}\\setlength{{\\tabcolsep}}{{4pt}}\n"


def latex(table: Table) -> Iterator[str]:
    def line(cells: Sequence[Cell]) -> str:
        return " & ".join(map(_latex_cell, cells)) + " \\\\\n"

    columns = "l" * len(table.header)
    caption = f"\\caption{{{latex_text(table.caption)} Powers of ten are in brackets.}}"
    is_long = len(table.rows) > LONGEST_FLOATING_TABLE
    if is_long:
        yield f"% Needs \\usepackage{{longtable}}.\n\\begingroup{_latex_size(table)}"
        yield f"\\begin{{longtable}}{{{columns}}}\n"
        yield f"{caption} \\\\\n\\hline\\hline\n{line(table.header)}\\hline\n\\endfirsthead\n"
        yield f"\\hline\n{line(table.header)}\\hline\n\\endhead\n"
    else:
        yield f"\\begin{{table*}}\n{caption}\n\\centering{_latex_size(table)}"
        yield f"\\begin{{tabular}}{{{columns}}}\n"
        yield f"\\hline\\hline\n{line(table.header)}\\hline\n"
    yield from map(line, table.rows)
    yield "\\hline\\hline\n"
    yield "\\end{longtable}\n\\endgroup\n" if is_long else "\\end{tabular}\n\\end{table*}\n"
