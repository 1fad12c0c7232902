"""Finds in a study the column that varies, and the curves against it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from report.files import Row
from report.study import Study, main_value

# In order of preference, where two columns take equally many values.
ABSCISSAS = (
    "wavelength omega Z mu debye_length t gamma H d nuclear_radius skin_thickness nuclear_mass "
    "c N h multipole n m"
).split()
ALWAYS_APART = ("state", "model", "multipole", "nucleus", "units")


@dataclass
class Curve:
    key: dict[str, str]  # what sets it apart from the other curves
    rows: list[Row]
    x: list[float]
    y: list[float]
    names: list[dict[str, str]] = field(default_factory=list)  # of the points, if x only counts

    def pieces(self) -> list[slice]:
        """The stretches between poles."""
        cuts = [i for i in range(1, len(self.x)) if self._has_pole_before(i)]
        return [slice(a, b) for a, b in pairwise([0, *cuts, len(self.x)])]

    def _has_pole_before(self, i: int) -> bool:
        if self.rows[i]["resonances_below"] != self.rows[i - 1]["resonances_below"]:
            return True
        # Where two levels cross in a static field, the value grows from both sides and flips.
        y = self.y
        is_static = self.rows[i]["omega"] == "0"
        grows_from_left = i < 2 or abs(y[i - 1]) > abs(y[i - 2])
        grows_from_right = i + 1 == len(y) or abs(y[i]) > abs(y[i + 1])
        return is_static and y[i - 1] * y[i] < 0 and grows_from_left and grows_from_right


def _with_parameters(row: Row) -> Row:
    """The row, with the potential's parameters and the state's n as columns of their own."""
    family, *settings = row["potential"].split(":")
    wave = row["state"].lstrip("0123456789")
    added = {"n": row["state"].removesuffix(wave), "wave": wave}
    if settings and family not in ("formula", "table"):
        added |= {"potential": family} | dict(setting.split("=") for setting in settings)
    return row | added


def _numbers(cells: Iterable[str]) -> set[float]:
    """Empty unless all of the cells are numbers."""
    try:
        return {value for value in map(float, cells) if math.isfinite(value)}
    except ValueError:
        return set()


def _grouped(rows: list[Row], columns: list[str]) -> dict[tuple[str, ...], list[Row]]:
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row.get(column, "") for column in columns), []).append(row)
    return groups


def _abscissa(rows: list[Row], extras: list[str]) -> str | None:
    def count(column: str) -> int:
        default = "0" if column == "nuclear_radius" else ""
        return len(_numbers(row.get(column, default) for row in rows))

    counts = {column: count(column) for column in ABSCISSAS}
    sized = [row for row in rows if "nuclear_radius" in row]
    if counts["Z"] > 1 and len(_grouped(sized, ["Z", "nuclear_radius"])) == len(
        _grouped(sized, ["nuclear_radius"])
    ):
        counts["nuclear_radius"] = 0  # each radius belongs to one Z, so they make no scan
    most = max(counts.values())
    if most > 1:
        return next(c for c in ABSCISSAS if counts[c] == most)
    return next((column for column in extras if count(column) > 1), None)


def find_curves(study: Study) -> tuple[str | None, list[Curve]]:
    """If no number varies, the abscissa is None and the cases are counted from 1."""
    rows = [_with_parameters(row) for row in study.rows if main_value(row)]
    if "model" in study.varying:  # 1s and 1s1/2 are then one state
        rows = [row | {"state": row["state"].replace("s1/2", "s")} for row in rows]
    abscissa = _abscissa(rows, study.extras) if rows else None
    if abscissa is None:
        x = [float(i) for i in range(1, len(rows) + 1)]
        y = [float(main_value(row)) for row in rows]
        named = study.varying or ["state"]
        names = [{column: row.get(column, "") for column in named} for row in rows]
        return None, [Curve({}, rows, x, y, names)] if rows else []

    tied = {"n": "state", "wavelength": "omega", "omega": "wavelength", "nuclear_radius": "nucleus"}
    columns = [*ALWAYS_APART, "potential", *study.varying, *ABSCISSAS]
    columns = [c for c in columns if c not in (abscissa, tied.get(abscissa), "digits")]
    if len({row["nucleus"] for row in rows} - {"point"}) > 1:
        columns.insert(0, "nucleus")
    if abscissa == "n":
        columns.insert(0, "wave")
    varying = [c for c in dict.fromkeys(columns) if len(_grouped(rows, [c])) > 1]
    apart = [column for column in varying if column in (*ALWAYS_APART, "wave")]
    for column in varying:  # only if a curve would have two values at one x without it
        if len(_grouped(rows, [*apart, abscissa, column])) > len(
            _grouped(rows, [*apart, abscissa])
        ):
            apart.append(column)

    curves = []
    for key, group in _grouped(rows, apart).items():
        placed = [(float(row.get(abscissa, "0")), row) for row in group]
        placed = sorted((pair for pair in placed if math.isfinite(pair[0])), key=lambda p: p[0])
        ordered = [row for _, row in placed]
        y = [float(main_value(row)) for row in ordered]
        curves.append(Curve(dict(zip(apart, key, strict=True)), ordered, [x for x, _ in placed], y))
    return abscissa, [curve for curve in curves if curve.x]
