"""The tables of Surkov's manual, and lab 4 by an independent route."""

import math

import numpy as np
import pytest
from pygasflow import isentropic

from hydrolib import labs
from hydrolib.units import units
from tests.labs.samples import DATA, NOZZLE

PRINTED = {
    (1, "meter_zeta"): "15.604",
    (1, "velocity"): "13.657 12.826 11.399 9.977 8.806",
    (1, "reynolds"): "14567 13681 12158 10642 9392",
    (1, "friction_factor"): "0.0299 0.0316 0.0326 0.0348 0.0323",
    (1, "blasius"): "0.0288 0.0293 0.0301 0.0312 0.0321",
    (2, "velocity"): "13.618 12.326 10.833 8.924 7.452",
    (2, "valve_velocity"): "20.629 18.671 16.410 13.518 11.288",
    (2, "reynolds"): "17879 16182 14222 11715 9783",
    (2, "valve_zeta"): "5.225 5.253 5.222 5.279 5.132",
    (2, "contraction_zeta"): "0.394 0.403 0.399 0.398 0.393",
    (2, "contraction_theory"): "0.4045",
    (3, "meter_zeta"): "25.430",
    (3, "ideal_velocity"): "60.653 54.849 49.025 43.550 36.166",
    (3, "reynolds"): "32752 29618 26473 23517 19530",
    (3, "discharge_coefficient"): "0.588 0.604 0.599 0.610 0.624",
}


def manual(lab, **rig):
    return labs.reduce(labs.read_file(lab, DATA / f"lab{lab}.csv", **rig))


def verdicts(lab, text):
    return " ".join(labs.reduce(labs.read_text(lab, text)).verdicts)


@pytest.mark.parametrize(("lab", "name"), PRINTED)
def test_surkov_table_to_one_unit_in_the_last_digit(lab, name):
    printed = PRINTED[lab, name].split()
    unit = 10.0 ** -len(printed[0].partition(".")[2])
    expected = np.broadcast_to(np.array(printed, dtype=float), 5)
    assert manual(lab)[name].value == pytest.approx(expected, abs=unit, rel=0)


@pytest.mark.parametrize(
    ("lab", "conclusions"),
    [
        (1, ["above Blasius's curve", "in the mixed zone"]),
        (2, ["is in the table's range", "2.78 %, within 3 %: self-similarity is observed"]),
        (2, ["theory gives 0.4045", "which is within the errors"]),
        (3, ["5.72 %, over 3 %: self-similarity is not observed", "which is within the errors"]),
    ],
)
def test_surkov_conclusions(lab, conclusions):
    for conclusion in conclusions:
        assert conclusion in " ".join(manual(lab).verdicts)


@pytest.mark.parametrize("gamma", [1.4, 1.3])
def test_lab_4_against_mach_numbers_from_pygasflow(gamma):
    """ṁ = ρuS from the exit's Mach number, which uses neither B nor the critical ratio."""
    runs = [(150, 190, 0.05), (85, 255, 0.25), (50, 290, 0.50), (50, 290, 0.70)]
    table = "\n".join(", ".join(map(str, run)) for run in runs)
    result = labs.reduce(labs.read_text(4, f"{NOZZLE}left, right, vacuum\n{table}", gamma=gamma))
    for index, (left, right, vacuum) in enumerate(runs):
        reading = (right - left) / 1000
        before, behind = 100_062 - 9810 * reading, 100_062 - 98_000 * vacuum
        density = before / (287 * 293.15)
        mach = min(float(isentropic.m_from_pressure_ratio(behind / before, gamma)), 1.0)
        speed = mach * math.sqrt(gamma * 287 * 293.15 * isentropic.temperature_ratio(mach, gamma))
        ideal = density * isentropic.density_ratio(mach, gamma) * speed * math.pi * 0.0015**2
        measured = 0.003 * math.sqrt(reading * density)
        expected = [before, density, behind, behind / before, measured, ideal, measured / ideal]
        found = [result[quantity.name].value[index] for quantity in result.lab.quantities]
        assert found == pytest.approx(expected, rel=1e-9)
    assert "in runs 3, 4" in result.verdicts[0]
    assert "the nozzle is choked" in result.verdicts[1]


def test_surkov_choked_flow_function():
    result = labs.reduce(labs.read_text(4, f"{NOZZLE}meter, vacuum\n240, 0.6"))
    root = np.sqrt(result["stagnation_pressure"].value * result["stagnation_density"].value)
    assert result["ideal_mass_flow"].value / (math.pi * 0.0015**2 * root) == pytest.approx(0.684731)


def test_errors_of_lab_1_follow_the_exponents():
    factor = manual(1)["friction_factor"].of(0)
    ratio = (16 / 9.2) ** 2 / 0.611
    gain = 2 * ratio / (ratio - 1)
    shares = [2 * gain * 0.02 / 9.2, (2 * gain + 1) * 0.05 / 16, gain * 0.003 / 0.611, 0.002 / 1.36]
    assert factor.random / factor.value == pytest.approx(math.hypot(1 / 29, 1 / 178))
    assert factor.systematic / factor.value == pytest.approx(math.hypot(*shares))


@pytest.mark.parametrize(
    ("setting", "name", "factor"),
    [
        ({"length": 2.72}, "friction_factor", 0.5),
        ({"length": 2720 * units("mm")}, "friction_factor", 0.5),
        ({"l": "272 cm"}, "friction_factor", 0.5),
        ({"viscosity": "30 cSt"}, "reynolds", 0.5),
        ({"air_density": 0.3}, "velocity", 2),
        ({"liquid_density": "0,81 g/cm3"}, "velocity", 0.9),
        ({"gravity": 9.8}, "velocity", math.sqrt(9.8 / 9.81)),
        ({"pipe_bore": 0.032, "meter_bore": "18.4"}, "reynolds", 2),
    ],
)
def test_a_setting_scales_the_result(setting, name, factor):
    assert manual(1, **setting)[name].value == pytest.approx(factor * manual(1)[name].value)


@pytest.mark.parametrize(
    ("lab", "text", "verdict"),
    [
        (1, "meter,pipe\n178,28\n74,13", "in the smooth zone"),
        (1, "meter,pipe\n178,20\n74,9", "No wall is smoother than smooth"),
        (1, "meter,pipe\n29,178\n27,157", "No ordinary wall is that rough"),
        (1, "meter,pipe\n178,29\n8,2", "Re is below 4000 in run 2"),
        (1, "meter,pipe\n8,2", "One run gives no spread"),
        (2, "meter,contraction,valve\n177,60,100", "falls short of the table's range"),
        (2, "meter,contraction,valve\n177,60,100", "negative in run 1"),
        (3, "tank,meter\n40,130\n20,66", "above 1 in runs 1, 2"),
        (3, "outlet = циліндричний\ntank,meter\n115,130", "the table gives 0.82"),
        (4, f"{NOZZLE}meter,vacuum\n90,0.11\n120,0.16", "never choked"),
        (4, f"{NOZZLE}meter,vacuum\n240,0.6\n300,0.7", "a choked flow would not vary so"),
        (4, f"{NOZZLE}meter,vacuum\n400,0.6", "No nozzle passes more"),
    ],
)
def test_verdicts_on_other_readings(lab, text, verdict):
    assert verdict in verdicts(lab, text)
