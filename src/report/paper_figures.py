"""The paper's three figures, as its captions and text define them."""

from itertools import pairwise
from pathlib import Path

from matplotlib.axes import Axes

from report.files import Row, read_rows, write_together
from report.plotting import COLOURS, figure_files, new_figure

# Two equal doubles differ by less than this. Zero has no place on a logarithmic axis.
ROUNDING = 1e-16
MARKERS = {"x": COLOURS[1], "o": COLOURS[0], "^": COLOURS[2]}


def _plot_steps(axes: Axes, rows: list[Row], column: str, marker: str, label: str) -> None:
    points = sorted({int(row["N"]): float(row[column]) for row in rows}.items())
    changes = [max(abs(b - a) / abs(a), ROUNDING) for (_, a), (_, b) in pairwise(points)]
    sizes = [N for N, _ in points[1:]]
    axes.semilogy(sizes, changes, marker, color=MARKERS[marker], fillstyle="none", label=label)


def _label_steps(axes: Axes, step: int) -> None:
    axes.set_xlabel("Mesh points $N$")
    axes.set_ylabel(rf"$|\alpha(N) - \alpha(N-{step})|\,/\,|\alpha(N-{step})|$")
    axes.legend(loc="upper right")


def _figure1(axes: Axes, rows: list[Row]) -> None:
    for channel, meshes, marker, label in (
        ("p3/2", "1", "x", "$p_{3/2}$, one mesh"),
        ("p3/2", "3", "o", "$p_{3/2}$, three meshes"),
        ("p1/2", "3", "^", "$p_{1/2}$, exact on any mesh"),
    ):
        chosen = [row for row in rows if (row["channel"], row["meshes"]) == (channel, meshes)]
        _plot_steps(axes, chosen, "reduced_polarizability", marker, label)
    axes.set_ylim(ROUNDING / 3, 1e-3)
    axes.set_title("$1s_{1/2}$, $Z = 100$", fontsize=11)
    _label_steps(axes, 5)


def _figure2(axes: Axes, rows: list[Row]) -> None:
    for meshes, marker, label in (("1", "x", "One mesh"), ("3", "o", "Three meshes")):
        chosen = [row for row in rows if row["meshes"] == meshes]
        _plot_steps(axes, chosen, "polarizability", marker, label)
    axes.set_title("$2p_{3/2}$, $Z = 1$", fontsize=11)
    _label_steps(axes, 2)


def _figure3(axes: Axes, rows: list[Row]) -> None:
    values: dict[float, dict[str, float]] = {}
    for row in rows:
        _, is_screened, length = row["potential"].partition("debye_length=")
        if is_screened and row["N"] == "40":
            values.setdefault(1 / float(length), {})[row["model"]] = float(row["polarizability"])
    mus = sorted(mu for mu, pair in values.items() if len(pair) == 2)
    changes = [1e4 * (1 - values[mu]["dirac"] / values[mu]["schrodinger"]) for mu in mus]
    axes.plot(mus, changes, "o-", color=COLOURS[0], markerfacecolor="white")
    axes.set_ylim(bottom=0)
    axes.set_title("$1s$, $V_0 = 1$", fontsize=11)
    axes.set_xlabel(r"Screening $\mu$ (a.u.)")
    axes.set_ylabel(r"$10^4\,(\alpha_\mathrm{NR} - \alpha_\mathrm{R})\,/\,\alpha_\mathrm{NR}$")


def write_figure(name: str, values: Path, output: Path) -> None:
    """Writes one figure as PDF and PNG."""
    figure = new_figure()
    draw = {"figure1": _figure1, "figure2": _figure2, "figure3": _figure3}[name]
    draw(figure.add_subplot(), read_rows(values))
    write_together(figure_files(figure, output / name))
