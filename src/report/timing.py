"""Times as ratios in one run, and their targets."""

import os
import statistics
import time
from collections.abc import Callable
from pathlib import Path

from report.files import run_program

Timer = Callable[[], float]


def ratio(first: Timer, second: Timer, repetitions: int = 11) -> float:
    """The median over pairs of runs, since neighbours in time meet much the same load."""
    return statistics.median(first() / second() for _ in range(repetitions))


def command(polmesh: Path, words: str, cores: int | None = None) -> Timer:
    """A whole run with CSV output, from its start to its end, on so many cores."""

    def seconds() -> float:
        allowed = os.sched_getaffinity(0)
        os.sched_setaffinity(0, sorted(allowed)[:cores])
        try:
            start = time.perf_counter()
            run_program(polmesh, *words.split(), "--format", "csv", "--output", os.devnull)
            return time.perf_counter() - start
        finally:
            os.sched_setaffinity(0, allowed)

    return seconds


def status(value: float, sign: str, limit: float) -> str:
    """A miss is reported and does not fail: times depend on the machine's load."""
    return "met" if (value >= limit if sign == ">=" else value <= limit) else "MISSED"


def against_target(name: str, value: float, sign: str, limit: float) -> str:
    shown = f"{value:.0f}" if value >= 100 else f"{value:.3g}"
    return f"{name}: {shown} (target {sign} {limit}, {status(value, sign, limit)})\n"
