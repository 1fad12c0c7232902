"""A user's study: its solved cases, their table and their gate."""

import json
import sys
from pathlib import Path

from report.files import Row, csv_text, iterate_rows, write_together
from report.markup import Cell, Table
from report.printed import agrees, number, relative_difference

INPUTS = (
    "Z state multipole model potential c nucleus nuclear_radius skin_thickness nuclear_mass N "
    "h meshes digits units levels m omega wavelength"
).split()
PARTS = ("tensor", "vector", "sublevel")
MOST_PROBLEMS_LISTED = 20


class Study:
    def __init__(self, manifest_path: Path, tolerance: float) -> None:
        manifest = json.loads(manifest_path.read_text())
        work = manifest_path.parent
        self.folder = work.parent
        self.name = self.folder.name
        self.source: str = manifest["source"]
        self.chunks = [work / "solved" / f"{chunk}.csv" for chunk in manifest["chunks"]]
        self.rows: list[Row] = []
        for chunk in self.chunks:
            cases = iterate_rows(work / "cases" / chunk.name)
            try:
                for case, row in zip(cases, iterate_rows(chunk), strict=True):
                    self._add(row, case["case_source"], tolerance)
            except ValueError as error:
                raise ValueError(f"{chunk} is damaged ({error}); delete it and rerun") from error
        columns = list(next(iterate_rows(self.chunks[0])))
        self.extras = [c for c in columns[columns.index("remarks") + 1 :] if c != "expected"]
        self.is_gated = "expected" in columns
        solved = [row for row in self.rows if row["status"] != "failed"] or self.rows
        self.varying = [c for c in INPUTS if len({row.get(c) for row in solved}) > 1]
        if all("wavelength" in row for row in solved) and "omega" in self.varying:
            self.varying.remove("omega")
        self.fixed = {c: solved[0][c] for c in INPUTS if c in solved[0] and c not in self.varying}
        if "wavelength" in self.varying:
            self.fixed.pop("omega", None)

    def _add(self, full_row: Row, place: str, tolerance: float) -> None:
        # Most cells are empty or repeat, and a study may have a million rows.
        row = {key: sys.intern(cell) for key, cell in full_row.items() if cell}
        if "status" not in row:
            raise ValueError("a row is cut short")
        row[" place"] = place
        value = main_value(row)
        if value and "expected" in row:
            row[" difference"] = f"{relative_difference(value, row['expected']):.2e}"
            # A spreadsheet shows a small number as 0.000000, which has no digit to compare.
            has_digits = number(row["expected"]) != 0 or number(value) == 0
            matches = has_digits and agrees(value, row["expected"], tolerance)
            row[" check"] = "match" if matches else "fail"
        self.rows.append(row)

    def problems(self) -> list[str]:
        found = []
        for row in self.rows:
            if row["status"] == "failed":
                found.append(row["remarks"])
            elif row["status"] == "short":
                found.append(f"{row[' place']}: {row['remarks']}")
            elif row.get(" check") == "fail":
                found.append(
                    f"{row[' place']}: Z = {row['Z']}, {row['state']}: "
                    f"expected {row['expected']}, computed {main_value(row)}"
                )
        return found

    def verdict(self) -> str:
        if problems := len(self.problems()):
            return f"FAILED: {problems} of the {len(self.rows)} cases of {self.name}."
        matches = sum(row.get(" check") == "match" for row in self.rows)
        checked = f" {matches} expected values match." if self.is_gated else ""
        return f"All {len(self.rows)} cases of {self.name} are solved.{checked}"

    def table(self) -> Table:
        """The inputs that vary, the results that are not all zero, and the user's own columns."""
        optional = [*PARTS, "total", "total_error", *(f"total_{part}" for part in PARTS)]
        present = [c for c in optional if any(row.get(c, "0") != "0" for row in self.rows)]
        gate = ["expected", " difference", " check"] if self.is_gated else []
        status = ["status"] if any(row["status"] != "ok" for row in self.rows) else []
        inputs = self.varying or ["Z", "state"]
        columns = [*inputs, "polarizability", "error", *present, *gate, *status, *self.extras]

        def cell(row: Row, column: str) -> Cell:
            text = row.get(column, "")
            if column in self.extras and text[:1] == "'" and text[1:2] in "=+-@":
                text = text[1:]  # that guard is for spreadsheets
            if column == "status" and text != "ok":
                return Cell(text, mark="fail")
            return Cell(text, mark=text) if column == " check" else Cell(text)

        fixed = ", ".join(f"{column} = {value}" for column, value in self.fixed.items())
        return Table(
            f"{self.name}: {fixed}." if fixed else f"{self.name}.",
            [Cell(column.strip().replace("_", " ")) for column in columns],
            [[cell(row, column) for column in columns] for row in self.rows],
        )

    def regression_csv(self) -> str:
        header = ["case", "expected", "computed", "relative_difference", "status"]
        rows = (
            [
                "'" * (row[" place"][0] in "=+-@") + row[" place"],
                row["expected"],
                main_value(row),
                row.get(" difference", ""),
                row.get(" check", "fail"),
            ]
            for row in self.rows
            if "expected" in row
        )
        return csv_text([header, *rows])


def main_value(row: Row) -> str:
    """What is plotted and compared: with the case's levels and at its m, if it has them."""
    columns = ("total_sublevel", "total", "sublevel", "polarizability")
    return next(filter(None, map(row.get, columns)), "")


def check(summary: Path, output: Path) -> None:
    """Fails, naming the cases, unless all were solved and match what was expected."""
    outcome = json.loads(summary.read_text(encoding="utf-8"))
    problems = "".join(f"  {problem}\n" for problem in outcome["problems"])
    text = f"{outcome['verdict']}\n{problems}Report: {output.parent / 'report.html'}\n"
    if problems:
        raise ValueError(text.rstrip())
    write_together({output: text})
