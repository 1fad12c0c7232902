"""Everything that a study leaves in results/<name>/."""

import csv
import json
from pathlib import Path

from report.chunks import joined
from report.files import Content, Row, run_program, write_together
from report.markup import Cell, Table, latex, markdown
from report.pages import embedded, provenance, render
from report.plotting import figure_files
from report.study import MOST_PROBLEMS_LISTED, Study
from report.study_curves import Curve, find_curves
from report.study_plot import plot_study

MOST_ROWS_ON_PAGE = 1000
MOST_REMARKS = 10
OPTIONAL_FILES = ("plot.png", "plot.pdf", "magic.csv", "regression.csv")


def _magic_csv(study: Study, abscissa: str | None, curves: list[Curve], polmesh: Path) -> str:
    """The magic wavelengths, if the study scans two states over frequency and nothing else."""
    if len(curves) != 2 or study.varying != ["state", abscissa]:
        return ""
    if abscissa not in ("omega", "wavelength"):
        return ""
    settings = study.fixed | {"state": ",".join(curve.key["state"] for curve in curves)}
    low, high = max(curve.x[0] for curve in curves), min(curve.x[-1] for curve in curves)
    settings[abscissa] = f"{low!r}:{high!r}"
    if "levels" in settings:
        del settings["digits"]  # measured energies limit them
    flags = [f"--{column.replace('_', '-')}={value}" for column, value in settings.items()]
    return run_program(polmesh, "magic", *flags, "--format", "csv")


def _magic_table(crossings: list[Row]) -> Table:
    columns = {
        "wavelength": "Wavelength (nm)",
        "omega": "ω (a.u.)",
        "polarizability": "Polarizability",
        "light_shift": "Light shift (Hz per kW/cm²)",
    }
    if any(crossing["remarks"] for crossing in crossings):
        columns["remarks"] = "Not in the plot"
    return Table(
        f"Levels of the same n: {crossings[0]['same_n_levels']}." if crossings else "",
        [Cell(heading) for heading in columns.values()],
        [[Cell(row[c], mark="prose" * (c == "remarks")) for c in columns] for row in crossings],
    )


def publish(manifest: Path, polmesh: Path, tolerance: float, output: Path) -> None:
    """Writes the values, the plot and the page. Earlier ones stay until all of these are whole."""
    study = Study(manifest, tolerance)
    folder = study.folder
    table = study.table()
    files: dict[Path, Content] = {
        folder / "values.csv": joined(study.chunks),
        folder / "values.md": markdown(table),
        folder / "values.tex": latex(table),
    }
    if study.is_gated:
        files[folder / "regression.csv"] = study.regression_csv()

    solved = (row for row in study.rows if row["status"] == "ok")
    remarks = dict.fromkeys(r for row in solved for r in row.get("remarks", "").split("; ") if r)
    abscissa, curves = find_curves(study)
    try:
        magic = _magic_csv(study, abscissa, curves, polmesh)
    except ValueError as error:
        magic = ""
        remarks = {f"no magic wavelengths are shown: {error}": None} | remarks
    crossings = list(csv.DictReader(magic.splitlines()))
    if magic:
        files[folder / "magic.csv"] = magic
    if curves:
        # At a plot's scale, a crossing beside a resonance would look like the pole itself.
        marked = [crossing for crossing in crossings if not crossing["remarks"]]
        files |= figure_files(plot_study(abscissa, curves, marked), folder / "plot")

    problems = study.problems()
    plot = files.get(folder / "plot.png")
    files[folder / "report.html"] = render(
        "study.html",
        study=study,
        verdict=study.verdict(),
        problems=problems[:MOST_ROWS_ON_PAGE],
        remarks=list(remarks)[:MOST_REMARKS],
        plot=embedded(plot) if isinstance(plot, bytes) else "",
        magic=_magic_table(crossings),
        values=Table("", table.header, table.rows[:MOST_ROWS_ON_PAGE]),
        files=[path.name for path in files],
        tolerance=tolerance,
        provenance=provenance(polmesh, "CODATA 2022, unless a case gives its own c"),
    )
    summary = {
        "format_version": 1,
        "verdict": study.verdict(),
        "problems": problems[:MOST_PROBLEMS_LISTED],
        "files": [path.name for path in files],
    }
    write_together(files | {output: json.dumps(summary, indent=1)})
    for name in OPTIONAL_FILES:
        if folder / name not in files:
            (folder / name).unlink(missing_ok=True)
