"""Every entry of Tables I to V beside its converged value."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

from report.entries import TITLES, Entry, published_entries
from report.files import Row, csv_text, read_rows, run_program
from report.markup import Cell, Table
from report.paper_tables import write_formats
from report.printed import number, rounded, shared_digits, significant_digits

DIGITS = 20
COLUMNS = {
    "entry": "Entry",
    "published": "Printed",
    "converged": "Converged",
    "printed_digits": "Digits printed",
    "digits_that_hold": "Digits that hold",
}


def _entries(expected: Path) -> list[Entry]:
    entries = [e for t in TITLES if t != "totals" for e in published_entries(expected, t)]
    rows = read_rows(expected / "table1.csv")
    return entries + [
        replace(
            entry,
            table="table1_bsplines",
            name=entry.name.rpartition(", N=")[0] + ", B-splines",
            published=rows[entry.row]["bspline_reference"],
        )
        for entry in entries
        if (entry.table, entry.column) == ("table1", "value")
    ]


def _solve(entries: list[Entry], polmesh: Path, c: str) -> list[dict[str, Any]]:
    columns = ["Z", "state", "multipole", "model", "potential"]
    cases = [
        [*(getattr(entry.case, column) for column in columns), 1 if entry.table == "table5" else c]
        for entry in entries
    ]
    # Two digits more, so that the twentieth is rounded from known ones.
    arguments = ("--cases", "-", "--digits", str(DIGITS + 2), "--format", "json", "--threads", "1")
    text = run_program(polmesh, *arguments, given=csv_text([[*columns, "c"], *cases]))
    records: list[dict[str, Any]] = json.loads(text, parse_float=str)
    return records


def _row(entry: Entry, record: dict[str, Any]) -> Row:
    value, error = record["polarizability"], record["error"]
    for level in record["excluded_levels"]:
        if entry.case.quantity == f"F with {level['state']}":
            value, error = level["numerator"], level["numerator_error"]
    if not number(error) < abs(number(value)).scaleb(-DIGITS):
        raise ValueError(f"{entry.name} did not converge to {DIGITS} digits")
    printed = significant_digits(entry.published)
    return {
        "table": entry.table,
        "entry": entry.name,
        "published": entry.published,
        "converged": rounded(value, DIGITS),
        "printed_digits": str(printed),
        "digits_that_hold": str(shared_digits(entry.published, value, printed)),
    }


def converged_table(rows: list[Row]) -> Table:
    return Table(
        f"The published entries beside their values converged to {DIGITS} digits. "
        "A digit holds if the printed number is within one unit of it.",
        [Cell(heading) for heading in COLUMNS.values()],
        [[Cell(row[column]) for column in COLUMNS] for row in rows],
    )


def write_converged(expected: Path, polmesh: Path, c: str, output: Path) -> None:
    """Solves each entry on the graded mesh, and writes the table in three formats."""
    entries = _entries(expected)
    rows = [_row(*pair) for pair in zip(entries, _solve(entries, polmesh, c), strict=True)]
    csv = csv_text([list(rows[0]), *(list(row.values()) for row in rows)])
    write_formats(output / "converged", csv, converged_table(rows))
