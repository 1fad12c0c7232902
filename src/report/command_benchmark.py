"""Times whole commands: against the first release, the portable build and ARC, and on two cores."""

import os
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from report.files import write_together
from report.timing import against_target, command, ratio

# The least speed-up over the first release, and the commands that it holds for.
WORK = {
    "A scan": (
        10,
        "--Z 1 --state 2s --wavelength 400:1400:0.1",
        "--Z 20 --state 3p3/2 --omega 1:16:0.003",
    ),
    "Magic wavelengths": (
        10,
        "magic --Z 1 --state 1s,2s --wavelength 400:700",
        "magic --Z 2 --state 2s,3p3/2 --wavelength 240:500",
    ),
    "Dispersion at 20 digits": (
        10,
        "dispersion --Z 1 --state 1s --digits 20",
        "dispersion --Z 2,30 --state 1s --digits 20",
    ),
    "28 digits": (5, "--Z 100 --state 2s --digits 28", "--Z 80 --state 3p3/2 --digits 28"),
    "A static batch": (2, "--Z 1:100:0.01 --state 2p3/2", "--Z 1:100:0.05 --state 4d5/2"),
    "A formula or a Fermi nucleus": (
        5,
        "--Z 1:100 --state 1s --potential formula:V=-Z*exp(-r/10)/r --digits 9",
        "--Z 10:100 --state 1s --nucleus fermi --nuclear-radius 5",
    ),
}
SCAN_POINTS = 20001
RUBIDIUM_SCAN = "--atom Rb --state 5s --wavelength 700:1200:0.025"
# The time of the import, and that of one frequency once ARC's matrix elements are cached.
ARC_TIMES = """
import statistics, time, timeit
start = time.perf_counter()
import arc
imported = time.perf_counter() - start
state = arc.DynamicPolarizability(arc.Rubidium(), 5, 0, 0.5)
state.defineBasis(5, 25)
times = timeit.repeat(lambda: state.getPolarizability(1064e-9), number=1, repeat=11)
print(imported, statistics.median(times))
"""


def _against_other_builds(polmesh: Path, release: Path, portable: Path) -> Iterator[str]:
    for name, (least, *commands) in WORK.items():
        for words in commands:
            speed_up = ratio(command(release, words, 1), command(polmesh, words, 1), 5)
            yield against_target(f"{name}, speed-up of {words}", speed_up, ">=", least)
        if portable.exists():
            slowness = ratio(command(portable, commands[0], 1), command(polmesh, commands[0], 1))
            yield against_target(f"{name}, portable over native", slowness, "<=", 1.15)


def _against_itself(polmesh: Path) -> Iterator[str]:
    if len(os.sched_getaffinity(0)) > 1:
        batch = "--Z 1:100:0.005 --state 1s"
        speed_up = ratio(command(polmesh, batch, 1), command(polmesh, batch, 2))
        yield against_target("A batch, speed-up on two cores", speed_up, ">=", 1.7)
    for atom in ("Rb", "Fr"):
        first = ratio(
            command(polmesh, f"--atom {atom}", 1), command(polmesh, "--Z 1 --state 1s", 1)
        )
        yield against_target(f"A first value of {atom}, over one of hydrogen", first, "<=", 100)


def _against_arc(polmesh: Path, python: str) -> Iterator[str]:
    runs = [subprocess.check_output([python, "-c", ARC_TIMES]).split()[-2:] for _ in range(3)]
    imported, frequency = (statistics.median(map(float, t)) for t in zip(*runs, strict=True))
    scan = ratio(lambda: frequency * SCAN_POINTS, command(polmesh, RUBIDIUM_SCAN, 1))
    yield against_target("A scan of Rb 5s, speed-up over ARC", scan, ">=", 1000)
    first = ratio(command(polmesh, "--atom Rb --wavelength 1064", 1), lambda: imported)
    yield against_target("A first value of Rb, over ARC's import", first, "<=", 0.2)


def write_benchmark(polmesh: Path, release: Path, portable: Path, output: Path) -> None:
    """Includes ARC if ARC_PYTHON names a Python that has it, and any portable build."""
    lines = [*_against_other_builds(polmesh, release, portable), *_against_itself(polmesh)]
    if python := os.environ.get("ARC_PYTHON"):
        lines += _against_arc(polmesh, python)
    write_together({output: lines})
