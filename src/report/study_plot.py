"""The plot of a study."""

import re
import statistics
from decimal import Decimal

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from report.files import Row
from report.plotting import COLOURS, new_figure
from report.study import main_value
from report.study_curves import Curve

AXIS_LABELS = {
    "wavelength": "Wavelength (nm)",
    "omega": r"Frequency $\omega$ (a.u.)",
    "Z": "Nuclear charge $Z$",
    "mu": r"Screening $\mu$ (a.u.)",
    "debye_length": "Debye length (a.u.)",
    "nuclear_radius": "Nuclear rms radius (fm)",
    "skin_thickness": "Skin thickness (fm)",
    "nuclear_mass": "Nuclear mass (electron masses)",
    "c": "Speed of light $c$ (a.u.)",
    "N": "Mesh points $N$",
    "h": "Mesh scale $h$ (a.u.)",
    "multipole": r"Multipole $\lambda$",
    "n": "Principal quantum number $n$",
}
VALUE_LABELS = {
    "dirac": "Dirac",
    "schrodinger": "Schrödinger",
    "point": "point nucleus",
    "uniform": "uniform ball",
    "fermi": "Fermi nucleus",
}
LINES = ("-", "--", ":", "-.")
MOST_LEGEND_ENTRIES = 16
LEGEND_WIDTH = 100  # characters
MOST_MARKED_POINTS = 40
WIDE_RANGE = 300  # from here on an axis is logarithmic


def _plain(text: str) -> str:
    """Matplotlib reads what lies between dollar signs as mathematics."""
    return text[:60].replace("$", r"\$")


def _label(key: dict[str, str]) -> str:
    parts = []
    for column, value in key.items():
        if column in ("state", "wave"):
            parts.append("$" + re.sub(r"(\d+/2)$", r"_{\1}", value) + "$")
        elif value in VALUE_LABELS:
            parts.append(VALUE_LABELS[value])
        elif value or column not in ("nuclear_radius", "skin_thickness"):
            absent = "infinite" if column == "nuclear_mass" else "none"
            parts.append(_plain(f"{column.replace('_', ' ')} = {value or absent}"))
    return ", ".join(parts)


def _variant(curve: Curve) -> dict[str, str]:
    return {column: value for column, value in curve.key.items() if column != "state"}


def _styles(curves: list[Curve]) -> list[tuple[object, str]]:
    """A colour for each state and a line for each variant of it, where those suffice."""
    states = list(dict.fromkeys(curve.key.get("state") for curve in curves))
    variants = list(dict.fromkeys(str(_variant(curve)) for curve in curves))
    if 1 < len(states) <= len(COLOURS) and len(variants) <= len(LINES):
        return [
            (COLOURS[states.index(c.key.get("state"))], LINES[variants.index(str(_variant(c)))])
            for c in curves
        ]
    if len(curves) <= len(COLOURS):
        return [(COLOURS[i], LINES[i % len(LINES)]) for i in range(len(curves))]
    return [(colormaps["viridis"](i / len(curves)), "-") for i in range(len(curves))]


def _draw(axes: Axes, curve: Curve, style: tuple[object, str], label: str) -> None:
    for index, piece in enumerate(curve.pieces()):
        is_marked = len(curve.x) <= MOST_MARKED_POINTS or piece.stop - piece.start == 1
        axes.plot(
            curve.x[piece],
            curve.y[piece],
            color=style[0],
            linestyle=style[1],
            marker="o" if is_marked else "",
            markersize=3,
            label=label if index == 0 else None,
        )


def _scale_y(axes: Axes, curves: list[Curve]) -> None:
    values = [y for curve in curves for y in curve.y]
    sizes = [abs(y) for y in values if y] or [1.0]
    if any(len(curve.pieces()) > 1 for curve in curves) and len(values) > 20:
        # Next to a pole the values are as large as the grid happens to make them.
        bounds = [statistics.quantiles(c.y * 2, n=6, method="inclusive") for c in curves]
        low, high = min(b[0] for b in bounds), max(b[-1] for b in bounds)
        margin = (high - low) / 2
        axes.set_ylim(
            max(low - margin, min(values) - margin / 5),
            min(high + margin, max(values) + margin / 5),
        )
    elif max(sizes) > WIDE_RANGE * min(sizes):
        if min(values) > 0:
            axes.set_yscale("log")
        else:
            axes.set_yscale("symlog", linthresh=min(sizes))
    if min(values) < 0 < max(values):
        axes.axhline(0, color="0.75", linewidth=0.6, zorder=0)


def _scale_x(axes: Axes, abscissa: str | None, curves: list[Curve]) -> None:
    x = sorted({value for curve in curves for value in curve.x})
    if 0 < len(curves[0].names) <= MOST_LEGEND_ENTRIES:
        labels = [_label(name) for name in curves[0].names]
        is_crowded = max(map(len, labels)) * len(labels) > 70
        axes.set_xticks(x, labels, rotation=25 * is_crowded, ha="right" if is_crowded else "center")
        axes.set_xlim(x[0] - 0.5, x[-1] + 0.5)
        return
    # Only if the points themselves crowd at the low end.
    if x[0] > 0 and x[-1] > 30 * x[0] and statistics.median(x) < x[0] + (x[-1] - x[0]) / 5:
        axes.set_xscale("log")
    elif all(value.is_integer() for value in x):
        axes.locator_params(axis="x", integer=True)
    axes.set_xlabel(AXIS_LABELS.get(abscissa or "", _plain(abscissa or "Case")))


def _differences(curves: list[Curve]) -> dict[int, Curve]:
    """If each state has a model or nucleus variant: how far these are from the state's first."""
    if not curves[0].key.keys() <= {"state", "model", "nucleus"} or not _variant(curves[0]):
        return {}
    bases = {c.key.get("state"): c for c in curves if _variant(c) == _variant(curves[0])}
    differences = {}
    for index, curve in enumerate(curves):
        base = bases.get(curve.key.get("state"), curve)
        if base is curve or base.x != curve.x or 0 in base.y or len(curve.pieces()) > 1:
            continue
        pairs = zip(curve.rows, base.rows, strict=True)
        y = [float(abs(Decimal(main_value(a)) / Decimal(main_value(b)) - 1)) for a, b in pairs]
        differences[index] = Curve(curve.key, curve.rows, curve.x, y)
    return differences


def _mark_crossings(axes: Axes, abscissa: str, crossings: list[Row]) -> None:
    x = [float(crossing[abscissa]) for crossing in crossings]
    y = [float(crossing["polarizability"]) for crossing in crossings]
    axes.plot(x, y, "o", color="black", fillstyle="none", label="magic", zorder=5)
    for i, position in enumerate(zip(x, y, strict=True) if len(x) <= 6 else ()):
        text = f"{position[0]:.5g}" + (" nm" if abscissa == "wavelength" else "")
        axes.annotate(
            text, position, xytext=(5, -13 if i % 2 else 6), textcoords="offset points", fontsize=9
        )
    if crossings[0]["light_shift"] and y[0]:
        shift = float(crossings[0]["light_shift"]) / y[0] / 1000
        axes.tick_params(right=False)
        right = axes.secondary_yaxis(
            "right", functions=(lambda a: np.multiply(a, shift), lambda s: np.divide(s, shift))
        )
        right.set_ylabel("Light shift (kHz per kW/cm$^2$)")


def plot_study(abscissa: str | None, curves: list[Curve], crossings: list[Row]) -> Figure:
    differences = _differences(curves)
    figure = new_figure(6.4, 5.6 if differences else 4.2)
    grid = figure.add_gridspec(2, height_ratios=[2, 1]) if differences else figure.add_gridspec(1)
    axes = bottom = figure.add_subplot(grid[0])
    styles = _styles(curves) if abscissa else [(COLOURS[0], "")]
    for curve, style in zip(curves, styles, strict=True):
        _draw(axes, curve, style, _label(curve.key))
    _scale_y(axes, curves)
    rows = [row for curve in curves for row in curve.rows]
    units = {"SI" if row["units"] == "si" else "a.u." for row in rows}
    name = "Total polarizability" if all("total" in row for row in rows) else "Polarizability"
    name += " of the sublevel" * all("m" in row for row in rows)
    axes.set_ylabel(f"{name} ({' or '.join(sorted(units))})")
    if abscissa and crossings:
        _mark_crossings(axes, abscissa, crossings)
    if 1 < len(curves) <= MOST_LEGEND_ENTRIES:
        fitting = max(1, LEGEND_WIDTH // (8 + max(len(_label(curve.key)) for curve in curves)))
        columns = min(fitting, 2 if len(curves) == 4 else 3)
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.02), ncol=columns)
    elif len(curves) > 1:
        ends = f"{_label(curves[0].key)} (dark) to {_label(curves[-1].key)} (light)"
        axes.set_title(f"{len(curves)} curves, from {ends}", fontsize=10)

    if differences:
        bottom = figure.add_subplot(grid[1], sharex=axes)
        axes.tick_params(labelbottom=False)
        for index, curve in differences.items():
            _draw(bottom, curve, styles[index], "")
        if all(y > 0 for curve in differences.values() for y in curve.y):
            bottom.set_yscale("log")
        bottom.set_ylabel(f"Relative distance from\n{_label(_variant(curves[0]))}")
    _scale_x(bottom, abscissa, curves)
    return figure
