import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from hydrolib.solvers import ideal_gas
from hydrolib.units import units


def test_vidyaev_problem_4_1():
    constant = ideal_gas.specific_gas_constant(19.2 * units("kg/kmol"))
    assert ideal_gas.mass(1e5, 101_325, 293.15, constant) == approx(79_821, rel=1e-4)
    # The printed answer rounds the normal conditions and the universal constant.
    assert ideal_gas.mass(1e5, 101_300, 293, 8.314 / 0.0192) == approx(79_842, abs=0.5)


def test_vidyaev_problem_4_2():
    start, end = units.Quantity(15, "degC"), units.Quantity(30, "degC")
    heated = ideal_gas.process("isochoric", 0.12e6, start, final_temperature=end)
    assert heated.pressure - 0.12e6 == approx(6247, abs=0.5)


def test_vidyaev_problem_4_3():
    assert ideal_gas.velocity_ratio(5.2e6, 308.15, 3.5e6, 283.15) == approx(1.365, abs=5e-4)


@pytest.mark.parametrize("gamma", [1.3, 1.67])
@pytest.mark.parametrize("kind", ["isobaric", "isothermal", "adiabatic", "polytropic"])
def test_a_process_keeps_its_power_law_and_its_heat_capacity(kind, gamma):
    n = {"isobaric": 0, "isothermal": 1, "adiabatic": gamma, "polytropic": 1.2}[kind]
    gas = {"gamma": gamma, "gas_constant": 400, "exponent": n if kind == "polytropic" else None}
    end = ideal_gas.process(kind, 2e5, 300, volume_ratio=3, **gas)
    volume = 400 * 300 / 2e5
    work = quad(lambda v: 2e5 * (volume / v) ** n, volume, 3 * volume)[0]
    heat = work if n == 1 else 400 / (gamma - 1) * (n - gamma) / (n - 1) * (end.temperature - 300)
    assert (end.pressure, end.density, end.work) == approx((2e5 / 3**n, 1 / (3 * volume), work))
    assert end.heat == approx(heat, abs=1e-6)
    if n != 0:
        again = ideal_gas.process(kind, 2e5, 300, final_pressure=end.pressure, **gas)
        assert vars(again) == approx(vars(end), abs=1e-6)


def test_heat_at_constant_volume_and_pressure():
    sealed = ideal_gas.process("isochoric", 1e5, 300, final_temperature=[301, 310])
    assert sealed.work.tolist() == [0, 0]
    assert sealed.heat == approx([717.5, 7175])
    free = ideal_gas.process("isobaric", 1e5, 300, final_temperature=301, gamma=1.3)
    assert free.heat == approx(ideal_gas.isobaric_heat_capacity(1.3))
    assert {type(part) for part in vars(free).values()} == {float}


@pytest.mark.parametrize(
    ("kind", "given", "message"),
    [
        ("isobaric", {"final_pressure": 2e5}, "final_pressure cannot end"),
        ("isochoric", {"volume_ratio": 2}, "volume_ratio cannot end"),
        ("adiabatic", {}, "exactly one"),
        ("adiabatic", {"volume_ratio": 2, "final_pressure": 1e4}, "exactly one"),
        ("polytropic", {"volume_ratio": 2}, "exponent"),
        ("isothermal", {"volume_ratio": 2, "exponent": 1.2}, "exponent"),
        ("isotermal", {"volume_ratio": 2}, "kind must be one of"),
        ("isothermal", {"volume_ratio": np.nan}, "volume_ratio must be above 0"),
    ],
)
def test_an_ill_posed_process_is_refused(kind, given, message):
    with pytest.raises(ValueError, match=message):
        ideal_gas.process(kind, 1e5, 300, **given)


def test_impossible_states_are_refused():
    with pytest.raises(ValueError, match="molar_mass must be below 1 kg/mol"):
        ideal_gas.specific_gas_constant(28.97)
    with pytest.raises(ValueError, match="pressure must be above 0 Pa"):
        ideal_gas.density(-1e4, 300)
