"""Turns Google Benchmark's output into CSV, plots and ratios against the targets."""

import json
import math
import statistics
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from report.files import csv_text, write_together
from report.plotting import COLOURS, figure_files, new_figure
from report.timing import against_target, status

Runs = dict[str, list[dict[str, Any]]]
SERIES = {
    "laguerre_case": "Paper's route, whole case",
    "pseudostates_stage": "pseudostates",
    "polarizability_stage": "polarizability",
    "mesh_stage": "mesh",
    "hamiltonian_stage": "hamiltonian",
    "graded_mesh": "Graded mesh, whole solve",
}
COUNTERS = ("N", "digits", "cases", "error", "estimate", "bytes")
SMALLEST_FITTED_N = 100  # below it fixed costs hide the scaling


def _exponent(runs: list[dict[str, Any]], quantity: str) -> float:
    fitted = [run for run in runs if run["N"] >= SMALLEST_FITTED_N]
    x, y = ([math.log(run[key]) for run in fitted] for key in ("N", quantity))
    return statistics.linear_regression(x, y).slope


def _targets(runs: Runs) -> list[tuple[str, float, str, float]]:
    def measured(name: str, counter: str, value: int, quantity: str = "seconds") -> float:
        return next(float(run[quantity]) for run in runs[name] if run[counter] == value)

    baseline = measured("laguerre_case", "N", 100)
    twelve, twenty_eight = (measured("graded_case", "digits", digits) for digits in (12, 28))
    above, one_photon, two_photon = (
        runs[name][0]["seconds"] / twelve
        for name in ("above_threshold", "one_photon_rate", "two_photon_rate")
    )
    time_of_high_n, memory_of_high_n = (
        measured("high_n", "N", 200, quantity) / measured("high_n", "N", 20, quantity)
        for quantity in ("seconds", "bytes")
    )
    small, large = (measured("batch_memory", "cases", n, "bytes") for n in (10_000, 100_000))
    return [
        ("12 digits: speed-up over the baseline", baseline / twelve, ">=", 20),
        ("28 digits: time over the baseline's", twenty_eight / baseline, "<=", 3),
        ("Exponent of time in the unknowns", _exponent(runs["graded_mesh"], "seconds"), "<=", 1.15),
        ("Exponent of memory in the unknowns", _exponent(runs["graded_mesh"], "bytes"), "<=", 1.15),
        ("Above the threshold: time over a static case's", above, "<=", 10),
        ("A one-photon rate: time over a static case's", one_photon, "<=", 3),
        ("A 2E1 rate: time over a static case's", two_photon, "<=", 300),
        ("n = 200: time over that of n = 20", time_of_high_n, "<=", 15),
        ("n = 200: memory over that of n = 20", memory_of_high_n, "<=", 15),
        (
            "Batch: growth of the heap from 10000 to 100000 cases (MB)",
            (large - small) / 1e6,
            "<=",
            1,
        ),
    ]


def _time_against_size(runs: Runs) -> Figure:
    figure = new_figure(7.2, 3.8)
    axes = figure.add_subplot()
    for (name, label), colour in zip(SERIES.items(), COLOURS, strict=False):
        axes.loglog(
            [run["N"] for run in runs[name]],
            [run["seconds"] for run in runs[name]],
            ".--" if name.endswith("stage") else "o-",
            color=colour,
            label=f"{label}, $N^{{{_exponent(runs[name], 'seconds'):.2f}}}$",
        )
    axes.set_xlabel("Mesh points or unknowns $N$")
    axes.set_ylabel("Time (s)")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def _error_against_time(runs: Runs) -> Figure:
    figure = new_figure(5.6, 3.8)
    axes = figure.add_subplot()
    for name, quantity, style, colour, label in (
        ("laguerre_case", "error", "s-", COLOURS[1], "Paper's route, $N$ = 10 to 1000"),
        ("graded_case", "estimate", "o-", COLOURS[0], "polmesh, stated error"),
        ("graded_case", "error", ".:", COLOURS[0], "polmesh, true error"),
    ):
        seconds = [run["seconds"] for run in runs[name]]
        axes.loglog(
            seconds, [run[quantity] for run in runs[name]], style, color=colour, label=label
        )
    axes.set_title("$1s_{1/2}$, $Z = 100$, dipole", fontsize=11)
    axes.set_xlabel("Time on one core (s)")
    axes.set_ylabel("Relative error")
    axes.legend(loc="lower right")
    return figure


def _median_runs(reports: list[dict[str, Any]]) -> Runs:
    """A shared core has brief fast spells, so the fastest repetition would be a matter of luck."""
    runs: Runs = {}
    timed = [run for run in reports if run["run_type"] == "iteration"]
    timed.sort(key=itemgetter("family_index", "per_family_instance_index"))
    for full_name, repetitions in groupby(timed, key=itemgetter("run_name")):
        by_time = sorted(repetitions, key=itemgetter("real_time"))
        if failed := next((run for run in by_time if run.get("error_occurred")), None):
            raise ValueError(f"the benchmark {full_name} failed: {failed['error_message']}")
        run = by_time[len(by_time) // 2]
        name = full_name.partition("/")[0]
        runs.setdefault(name, []).append(run | {"seconds": run["real_time"] * 1e-6})
    return runs


def write_benchmarks(raw: Path, output: Path) -> None:
    """Writes the timings, the targets and the plots."""
    reports = json.loads(raw.read_text())["benchmarks"]
    runs = _median_runs(reports)
    fits = {run["run_name"].partition("/")[0]: run["big_o"] for run in reports if "big_o" in run}

    timings = [
        [
            name,
            f"{run['seconds']:.4g}",
            *(f"{run[c]:.6g}" if c in run else "" for c in COUNTERS),
            fits.get(name, ""),
        ]
        for name in runs
        for run in runs[name]
    ]
    targets = [
        [name, f"{value:.3g}", f"{sign} {limit}", status(value, sign, limit)]
        for name, value, sign, limit in _targets(runs)
    ]
    summary = "".join(against_target(*target) for target in _targets(runs))
    write_together(
        {
            output / "timings.csv": csv_text(
                [["benchmark", "seconds", *COUNTERS, "fit"], *timings]
            ),
            output / "targets.csv": csv_text(
                [["quantity", "measured", "target", "status"], *targets]
            ),
            output / "verdict.txt": f"{summary}Timings and plots: {output}/\n",
            **figure_files(_time_against_size(runs), output / "time_against_N"),
            **figure_files(_error_against_time(runs), output / "error_against_time"),
        }
    )
