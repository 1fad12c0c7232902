"""Lifetimes in thermal light, pairs and Stark maps on the command line."""

import json
from pathlib import Path

import pytest

from programs import refusal, run, solve

MAP = "sublevels --atom Rb --state 25s --no-hyperfine --m 1/2".split()


def test_a_state_can_be_a_range():
    ranged = solve("--atom", "Li", "--state", "30:34:2s")
    assert [row["state"] for row in ranged] == ["30s1/2", "32s1/2", "34s1/2"]
    assert ranged == solve("--atom", "Li", "--n", "30:34:2", "--l", 0)


def test_the_ways_out_in_thermal_light_add_up():
    case = "lifetime --atom Na --state 20s --blackbody 300 --format json"
    (record,) = json.loads(run("polmesh", *case.split()))
    listed = sum(b["rate"] for name in ("stimulated_down", "stimulated_up") for b in record[name])
    known = listed + 1 / record["lifetime"] + record["blackbody_ionization_rate"]
    # The higher levels of each series are summed and not listed. They take under 1% here.
    assert 0.99 < known * record["effective_lifetime"] < 1


@pytest.mark.parametrize(
    ("command", "column", "cell"),
    [
        ("lifetime", "blackbody", "300"),
        ("lifetime", "temperature", "300"),
        ("dispersion", "m", "0.5"),
        ("dispersion", "pair_angle", "wide"),
        ("dispersion", "angle", "30"),
        ("moments", "window", "7"),
        ("calculate", "j", "17"),
    ],
)
def test_a_column_of_an_older_case_file_changes_no_older_result(command, column, cell):
    Path("cases.csv").write_text(f"Z,state,digits,{column}\n2,2s,5,{cell}\n")
    if command == "dispersion":
        Path("cases.csv").write_text(f"Z,state,digits,{column}\n2,1s,5,{cell}\n")
    (row,) = solve(command, "--cases", "cases.csv")
    (plain,) = solve(command, "--Z", 2, "--state", row["state"], "--digits", 5)
    older = list(plain)[: list(plain).index("remarks")]
    assert list(row)[: len(older) + 2] == [*older, "remarks", column]
    assert [row[name] for name in older] == [plain[name] for name in older]
    assert row[column] == cell


def test_a_window_lists_the_states_by_rising_frequency():
    rows = solve(*MAP, "--static-field", 100, "--window", "100GHz")
    frequencies = [float(row["frequency"]) for row in rows]
    assert len(rows) > 10
    assert frequencies == sorted(frequencies)
    assert max(map(abs, frequencies)) < 1e11
    assert max(rows, key=lambda row: float(row["weight"]))["main_level"] == "25s1/2"


@pytest.mark.parametrize("command", ["calculate", "sublevels"])
def test_light_on_a_large_atom_warns_of_retardation(command):
    light = "--atom Li --state 30s --wavelength 850 --laser-intensity 1".split()
    assert "retardation is left out" in solve(command, *light)[0]["remarks"]


@pytest.mark.parametrize("atom", ["Li", "Rb"])
def test_the_highest_state_converges_in_light_and_is_nearly_a_free_electron(atom):
    (row,) = solve("--atom", atom, "--state", "200s", "--omega", 0.04)
    # A free electron has α = −1/ω². The core adds its own polarizability, which is 9.1 for Rb.
    assert 0 < float(row["polarizability"]) + 1 / 0.04**2 < 10


@pytest.mark.parametrize(
    "case",
    [
        "dispersion --atom Li --state 127s",  # its error is 1% of its uncertainty
        "--atom Rb --state 184[183]367/2 --wavelength 2928.3",  # its imaginary part is negligible
        "--atom He+ --state 36[35]69/2 --wavelength 2309.1",  # and this one is lost in rounding
        "lifetime --atom He+ --state 95g7/2 --blackbody 300",  # the errors of six series add up
        "--atom He+ --state 18f5/2 --blackbody 300",  # its digits depend on the unit
    ],
)
def test_an_atom_that_is_good_to_its_uncertainty_is_not_short_of_digits(case):
    (row,) = solve(*case.split())
    assert row["status"] == "ok"


def test_a_tweezer_is_not_too_strong_for_a_rydberg_state():
    # The electron quivers by 0.003 bohr, though the field times its radius exceeds ω.
    light = "--atom Rb --state 70s --wavelength 1012 --laser-intensity 1e7".split()
    (sublevel,) = solve("sublevels", *light, "--no-hyperfine", "--m", "1/2")
    (level,) = solve(*light)
    assert "mixes" not in sublevel["remarks"]
    assert abs(float(sublevel["shift"]) - float(level["shift"])) < float(level["shift_uncertainty"])
    assert float(sublevel["shift_uncertainty"]) < 2 * float(level["shift_uncertainty"])


def test_the_sublevels_of_a_rydberg_state_share_its_thermal_shift():
    case = "--atom Rb --state 57d3/2 --blackbody 300".split()
    (level,) = solve(*case)
    sublevels = solve("sublevels", *case)
    assert len(sublevels) == 16
    for row in sublevels:
        errors = float(row["shift_error"]) + float(level["blackbody_shift_error"])
        assert abs(float(row["shift"]) - float(level["blackbody_shift"])) <= errors


def test_the_warning_of_a_strong_field_points_to_the_map():
    (row,) = solve("--atom", "Rb", "--state", "45s", "--static-field", 10)
    assert "polmesh sublevels" in row["remarks"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--static-field 2000", "it ionizes 25s1/2"),
        ("--static-field 1 --window 100THz", "threshold"),
        ("--static-field 1 --window 1 --wavelength 1064 --laser-intensity 1", "light"),
    ],
)
def test_a_map_that_cannot_be_made_names_the_cause(flags, cause):
    assert cause in refusal("polmesh", *MAP, *flags.split())
