"""Times the real atoms' commands: against the second release, each other and ARC."""

import os
import statistics
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from report.files import write_together
from report.timing import Timer, against_target, command, ratio

REPETITIONS = 5  # the release takes minutes, and runs once between them
SHORT_REPETITIONS = 21  # a difference of two short times scatters more
KIB_IN_MB = 1000 / 1.024

# The least speed-up over the release.
SPEED_UPS = {
    "--atom Rb --state 70s --wavelength 1000:1100:1": 100,
    "magic --atom Rb --state 5s,70s --wavelength 1012:1013": 30,
    "--atom Rb --state 50s --blackbody 300": 15,
    "--atom Rb --n 30:100 --l 0": 10,
    "lifetime --atom Rb --state 60s": 10,
    "dispersion --atom Rb": 8,
}
ONE_POLARIZABILITY = "--atom Cs --state 6p3/2 --wavelength 1064"
# The longest time of each scan of all its sublevels, in units of that one run.
SUBLEVEL_SCANS = {
    "--wavelength 1064 --magnetic-field 5 --laser-intensity 1e3:1e6:1e3": 3,
    "--wavelength 1064 --magnetic-field 0.1:100:0.1 --laser-intensity 1e5": 3,
    "--wavelength 1064 --magnetic-field 5 --laser-intensity 1e5 --light-angle 0.09:90:0.09": 3,
    "--wavelength 1000.1:1100:0.1 --magnetic-field 5 --laser-intensity 1e5": 10,
}
GROUND_STATE = "--atom Rb"
AT_HIGHEST_N = (
    "--atom Rb --state 200s --wavelength 1064",
    "--atom Rb --state 200s --blackbody 300",
    "lifetime --atom Rb --state 200s --blackbody 300",
    "lifetime --atom Rb --state 200[199]399/2 --blackbody 300",
    "dispersion --atom Rb --state 200s",
    "sublevels --atom Rb --state 200s --no-hyperfine --m 1/2 --static-field 0.002",
)
LIFETIME = "lifetime --atom Rb --state 60s --blackbody 300"
FURTHER_LIFETIMES = 5
# Our command, the least speed-up, and the same work in ARC with the limit of its sums.
AGAINST_ARC = (
    (LIFETIME, 1, "rb.getStateLifetime(60, 0, 0.5, 300, includeLevelsUpTo=90)", "n = 90"),
    (LIFETIME, 1, "rb.getStateLifetime(60, 0, 0.5, 300, includeLevelsUpTo=120)", "n = 120"),
    (
        "dispersion --atom Rb --state 60s --m 1/2",
        1,
        "arc.PairStateInteractions(rb, 60, 0, 0.5, 60, 0, 0.5, 0.5, 0.5)"
        ".getC6perturbatively(0, 0, 5, 25e9)",
        "25 GHz",
    ),
    (
        "sublevels --atom Rb --state 45s --no-hyperfine --m 1/2"
        " --static-field 0:10:0.1 --window 100",
        5,
        "m = arc.StarkMap(rb); m.defineBasis(45, 0, 0.5, 0.5, 41, 49, 43);"
        " m.diagonalise(numpy.linspace(0, 1000, 100))",
        "783 states",
    ),
)
# It times the work once for each line that it reads.
ARC_TIMER = """
import arc, numpy, sys, timeit
rb = arc.Rubidium()
for _ in sys.stdin:
    print("seconds", timeit.timeit({work!r}, number=1, globals=globals()), flush=True)
"""


def _seconds(polmesh: Path, words: str) -> float:
    return statistics.median(command(polmesh, words, 1)() for _ in range(REPETITIONS))


def _peak_megabytes(polmesh: Path, words: str) -> float:
    with subprocess.Popen([polmesh.absolute(), *words.split()], stdout=subprocess.DEVNULL) as run:
        return os.wait4(run.pid, 0)[2].ru_maxrss / KIB_IN_MB


def _against_release(polmesh: Path, release: Path) -> Iterator[str]:
    for words, least in SPEED_UPS.items():
        before = _seconds(polmesh, words)
        speed_up = command(release, words, 1)() / ((before + _seconds(polmesh, words)) / 2)
        yield against_target(f"Speed-up of {words}", speed_up, ">=", least)


def _against_itself(polmesh: Path) -> Iterator[str]:
    one, ground = (command(polmesh, words, 1) for words in (ONE_POLARIZABILITY, GROUND_STATE))
    for flags, most in SUBLEVEL_SCANS.items():
        scan = command(polmesh, f"sublevels --atom Cs --state 6p3/2 {flags}", 1)
        cost = ratio(scan, one, REPETITIONS)
        yield against_target(f"Sublevels at {flags}, over one polarizability", cost, "<=", most)
    for words in AT_HIGHEST_N:
        cost = ratio(command(polmesh, words, 1), ground, REPETITIONS)
        yield against_target(f"{words}, over the ground state", cost, "<=", 30)
        yield against_target(f"{words}, peak MB", _peak_megabytes(polmesh, words), "<=", 500)


@contextmanager
def _arc_timer(python: str, work: str) -> Iterator[Timer]:
    """ARC stays running, so that its turns and ours can alternate. Its cache is warm."""
    with subprocess.Popen(
        [python, "-c", ARC_TIMER.format(work=work)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    ) as arc:

        def seconds() -> float:
            print(file=arc.stdin, flush=True)
            for line in arc.stdout or ():
                if line.startswith("seconds"):
                    return float(line.split()[1])
            raise RuntimeError(f"ARC did not finish {work}")

        seconds()
        yield seconds


def _difference(more: Timer, less: Timer, cases: int = 1) -> Timer:
    return lambda: (more() - less()) / cases


def _against_arc(polmesh: Path, python: str) -> Iterator[str]:
    core = command(polmesh, GROUND_STATE, 1)
    for words, least, work, limit in AGAINST_ARC:
        whole = command(polmesh, words, 1)
        # ARC's import is not timed, and so neither is our core, but for a whole map.
        is_map = "--window" in words
        timers = {words: whole if is_map else _difference(whole, core)}
        if words == LIFETIME:
            # The core's terms for each wave are then known too, as ARC's integrals are.
            again = command(polmesh, words + ",300" * FURTHER_LIFETIMES, 1)
            timers[f"{words}, repeated in one run"] = _difference(again, whole, FURTHER_LIFETIMES)
        with _arc_timer(python, work) as arc:
            for name, ours in timers.items():
                speed_up = ratio(arc, ours, REPETITIONS if is_map else SHORT_REPETITIONS)
                label = f"Speed-up over ARC, up to {limit}, of {name}"
                yield against_target(label, speed_up, ">=", least)


def write_benchmark(polmesh: Path, release: Path, output: Path) -> None:
    """Includes ARC if ARC_PYTHON names a Python that has it."""
    lines = [*_against_release(polmesh, release), *_against_itself(polmesh)]
    if python := os.environ.get("ARC_PYTHON"):
        lines += _against_arc(polmesh, python)
    write_together({output: lines})
