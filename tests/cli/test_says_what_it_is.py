"""An output that exits with 0 says what it is and what it leaves out, in every format."""

import json
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from programs import BIN, attempt, refusal, run, solve


@pytest.mark.parametrize(("units", "label"), [("si", "SI"), ("au", "a.u."), ("au,si", "")])
def test_chosen_columns_are_labelled_with_the_units_of_their_rows(units, label):
    case = "--Z 1 --state 1s --columns omega,polarizability --units".split()
    names, labels = run("polmesh", *case, units).splitlines()[:2]
    assert labels[names.index("polarizability") :] == label
    assert labels.split()[0] == "a.u."  # The frequency is an input, which the units do not change.


def remarks(case):
    """Those of the case's first record, which CSV and JSON must agree on."""
    in_csv = solve(*case.split())[0]["remarks"]
    assert in_csv == (
        json.loads(run("polmesh", *case.split(), "--format=json"))[0]["remarks"] or ""
    )
    return in_csv


def test_a_record_says_what_the_text_leaves_out():
    assert "the levels of the same n" in remarks("--Z 1 --state 2s")
    assert remarks("--Z 1 --state 1s") == ""
    assert "thermal" in remarks("lifetime --atom Na --state 3p1/2")
    assert "thermal" not in remarks("lifetime --atom Na --state 3p1/2 --blackbody 300")
    assert "exchange" in remarks("dispersion --atom Na --state 30s,29d3/2")
    assert "two ions, 1/R" in remarks("dispersion --atom Be+")
    crossing = solve(*"magic --Z 1 --state 1s,2s --wavelength 450:700".split())[0]
    assert "no search within" in crossing["left_out"]


def test_a_line_names_the_two_photon_decay_that_its_rate_lacks():
    assert "two-photon decay from 2s1/2 to 1s1/2, of 8.2 /s" in remarks(
        "line --atom H --state 1s,2s"
    )
    assert "decay by two" in remarks("line --atom Na --state 3s,4s")
    assert remarks("line --atom Ca+ --state 4s,3d5/2") == ""  # There it is within the uncertainty.


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--atom 40Ca+ --state 4s,3d5/2 --m 1/2,1/2", "assumed to run along (1, 0, 0)"),
        ("--atom 40Ca+ --state 4s,3d5/2 --m 1/2,1/2 --light-angle 90", "assumed to run along"),
        ("--atom 23Na --hyperfine 1,2 --m 0,0", "assumed to run along (1, 0, 0)"),
        ("--atom 23Na --hyperfine 1,2 --m -1,1", "no single photon joins"),
        ("--atom 23Na --state 3s,3p3/2 --hyperfine 1,3 --m 0,0", "no single photon joins"),
        ("--atom 23Na --state 3s,30s --no-hyperfine --m 1/2,1/2", "no single photon joins"),
        ("--atom 23Na --state 3s,3p3/2 --hyperfine 2,3 --m 2,3", "cannot change m by 1 through E1"),
    ],
)
def test_a_rabi_frequency_of_zero_says_why(line, cause):
    (row,) = solve("line", *line.split(), "--laser-intensity", 1)
    assert row["rabi_frequency"] == "0"
    assert cause in row["remarks"]


def test_a_window_that_is_too_wide_is_refused_before_its_basis_is_built():
    case = "sublevels --atom Rb --state 150s --no-hyperfine --m 1/2 --static-field 0.01 --window 90"
    # The basis alone would take several times this memory.
    small = lambda: resource.setrlimit(resource.RLIMIT_DATA, (400_000_000,) * 2)  # noqa: E731
    assert "over the limit of 3000" in refusal("polmesh", *case.split(), preexec_fn=small)


def test_a_pair_that_would_need_hundreds_of_levels_is_refused():
    assert "limit of 100" in refusal("polmesh", *"dispersion --atom Rb --state 15s,200s".split())


@pytest.mark.parametrize(
    ("atom", "state", "field"),
    [
        *(("Cs", "77s", field) for field in (0.02, 0.06, 0.12, 0.19)),
        ("Na", "42s", 4),  # Several levels share the admixture.
        ("Rb", "45d3/2", 0.35),  # The terms of the second order nearly cancel.
    ],
)
def test_a_second_order_stark_shift_is_right_to_a_percent_or_warns(atom, state, field):
    case = ["--atom", atom, "--state", state, "--m", "1/2", "--static-field", field]
    (second_order,) = solve(*case)
    (all_orders,) = solve("sublevels", *case, "--no-hyperfine")
    miss = float(second_order["shift"]) / float(all_orders["shift"]) - 1
    assert abs(miss) < 0.01 or "higher orders" in second_order["remarks"]
    assert field > 0.02 or second_order["remarks"] == ""


def test_a_stark_shift_says_when_it_lacks_the_lamb_shift():
    for window in ("", "--window 1"):
        assert "Lamb shift" in remarks(f"sublevels --Z 1 --state 2s --static-field 1 {window}")
    assert "Lamb" not in remarks("sublevels --atom H --state 2s --static-field 100 --no-hyperfine")
    assert "Lamb" not in remarks("sublevels --Z 1 --state 1s --static-field 1e6")


def test_a_finite_nucleus_past_137_meets_our_limit_and_not_the_equations():
    case = "--Z 140 --state 1s".split()
    assert "limit of polmesh" in refusal("polmesh", *case, "--nuclear-radius", 7)
    assert "the Dirac equation needs" in refusal("polmesh", *case)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1])
def test_a_signal_leaves_no_hidden_file(number):
    endless = "--Z 1:100 --n 2:60 --kappa -1 --digits 28 --threads 1 --output result.txt".split()
    with subprocess.Popen([BIN / "polmesh", *endless]) as process:
        while not list(Path().glob(".*.part")):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
    assert process.returncode == -number
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("command", "column", "advice"),
    [
        ("sublevels", "electric_field (V/cm)", "did you mean static_field?"),
        ("calculate", "E [kV/cm]", "did you mean static_field?"),
        ("sublevels", "B_field", "did you mean magnetic_field?"),
        ("sublevels", "coil_mT", "did you mean magnetic_field?"),
        ("sublevels", "mF", "did you mean m?"),
        ("calculate", "T (K)", "did you mean blackbody?"),
        ("lifetime", "temperature", "did you mean blackbody?"),
        ("line", "final", "did you mean partner_state?"),
        ("calculate", "magnetic_field", "magnetic_field is an input of another command"),
        ("calculate", "sample (g)", ""),
        ("calculate", "note", ""),
    ],
)
def test_a_carried_column_that_may_be_an_input_gets_a_warning(command, column, advice):
    Path("cases.csv").write_text(f"Z,state,{column}\n1,2p3/2,1\n", encoding="utf-8")
    done = attempt("polmesh", command, "--cases", "cases.csv", "--expand")
    assert done.returncode == 0
    assert done.stderr.rstrip().rpartition("changes no result: ")[2] == advice


def test_an_ion_with_a_nuclear_spin_names_the_mixing_that_it_lacks():
    ion = "line --Z 1 --state 1s --nuclear-spin 1/2 --nuclear-moment 2.79 --hyperfine 0,1"
    assert "hyperfine mixing" in remarks(ion)
    assert "hyperfine mixing" in run("polmesh", *ion.split())
    assert "hyperfine mixing" not in remarks("line --atom H --hyperfine 0,1")
