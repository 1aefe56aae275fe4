import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from hydrolib.solvers import G, RangeWarning, hammer, local_losses
from hydrolib.solvers.pipelines import Pipe, head_loss
from hydrolib.solvers.properties import Fluid
from hydrolib.units import units

WATER = Fluid(1000, 1e-6)
IDEAL, ROUGH = Pipe(600, 0.2, friction=0.0), Pipe(600, 0.2, 1e-3, zeta=4)
FLOW = 1.0 * IDEAL.area
SURGE = 1200 / G


def run(pipe=IDEAL, **changes):
    """1 m/s in a pipe whose round trip takes 1 s."""
    case = {"wave_speed": 1200, "reservoir_head": 150, "flow": FLOW, "duration": 6}
    return hammer.simulate(pipe, WATER, **case | changes)


def test_vidyaev_problem_7_2():
    c = hammer.wave_speed(875, units("1350 MPa"), units("700 mm"), 0.01, 2.1e11)
    velocity = Pipe(1, 0.7).velocity(units("2200 m^3/h"))
    assert c == approx(1031.5, abs=0.05)
    assert hammer.surge_pressure(875, c, velocity) == approx(1.4333e6, rel=1e-4)  # printed: 1.435


def test_the_wave_speed_has_its_two_limits():
    stiff_wall, stiff_liquid = hammer.wave_speed(1000, [2.25e9, 1e20], 0.1, 0.01, [1e20, 1e9])
    assert stiff_wall == approx(1500)
    assert stiff_liquid == approx(np.sqrt(1e9 * 0.01 / (1000 * 0.1)))


def test_a_wall_thicker_than_the_radius_is_refused():
    with pytest.raises(ValueError, match="wall_thickness must be at most half the diameter"):
        hammer.wave_speed(1000, 2e9, 0.1, 0.06, 2e11)


@pytest.mark.parametrize("reaches", [1, 7, 200])
def test_sudden_closure_gives_zhukovsky_s_square_wave_of_period_4l_over_c(reaches):
    wave = run(reaches=reaches)
    high_then_low = np.repeat([150 + SURGE, 150 - SURGE], 2 * reaches)
    assert wave.valve_head[1:] == approx(np.tile(high_then_low, 3), rel=1e-12)
    assert wave.time[4 * reaches] == approx(hammer.period(600, 1200))
    assert wave.peak_surge == approx(1.2e6, rel=1e-12)
    assert wave.gauge_pressure[1, -1] == approx(150 * 9810 + 1.2e6)
    lowest, highest = wave.envelope
    assert (lowest[1], highest[1]) == approx((150 - SURGE, 150 + SURGE))


def test_the_courant_number_is_one_at_the_speed_asked_for():
    wave = run(wave_speed=1037.3, reaches=13, duration=0.77)
    assert np.diff(wave.position) / wave.time[1] == approx(1037.3, rel=1e-12)
    assert wave.time[-2] < 0.77 <= wave.time[-1]
    assert [np.sum(row > 151) for row in wave.head[:14]] == list(range(14))


@given(st.integers(0, 50))
def test_an_even_fall_of_flow_gives_michaud_s_surge(tenths):
    wave = run(closing_time=tenths / 10, law_sets="flow", reaches=5)
    assert wave.peak_surge == approx(hammer.closure_surge(1000, 1200, 1, 600, tenths / 10))


@given(st.floats(1e3, 3e6))
def test_the_closing_time_undoes_the_surge(allowed):
    time = hammer.closing_time_for_surge(1000, 1200, 1, 600, allowed)
    assert hammer.closure_surge(1000, 1200, 1, 600, time) == approx(min(allowed, 1.2e6))


def test_a_slow_valve_follows_allievi_s_chain_of_equations():
    wave = run(closing_time=4, closing_law=lambda stroke: (1 - stroke) ** 1.5, reaches=3)
    head, velocity = 150, 1
    for trip in range(1, 7):
        opening = max(1 - trip / 4, 0) ** 1.5
        known = 300 - head + SURGE * velocity
        head = brentq(
            lambda h, tau, known: h + SURGE * tau * np.sqrt(h / 150) - known,
            0,
            500,
            (opening, known),
        )
        velocity = opening * np.sqrt(head / 150)
        assert wave.valve_head[6 * trip] == approx(head, rel=1e-10)


def test_an_untouched_valve_keeps_the_steady_flow():
    wave = run(ROUGH, closing_law=lambda stroke: 1)
    assert wave.flow == approx(FLOW, rel=1e-11)
    assert wave.valve_head == approx(150 - head_loss([ROUGH], FLOW, WATER), rel=1e-11)


def test_friction_packs_the_line_and_then_damps_the_wave():
    wave = run(ROUGH, reaches=100, duration=10)
    assert wave.valve_head.max() == approx(150 + SURGE, abs=0.06)  # the 4.9 m of loss come back
    assert np.all(np.diff(wave.valve_head[1:].reshape(5, -1).max(axis=1)) < -1)


def test_friction_agrees_with_the_method_of_lines():
    cells, pipe = 100, Pipe(600, 0.2, friction=0.2)
    dx, drag = 600 / cells, 0.2 / (2 * 0.2)

    def law(stroke):
        return np.cos(np.pi * stroke / 2) ** 2

    def rates(time, state):
        # Heads at the cells' centres, and velocities on the faces upstream of them.
        head, u = np.split(state, 2)
        gradient = np.diff(head, prepend=300 - head[0]) / dx
        spreading = np.diff(u, append=law(min(time / 1.5, 1))) / dx
        return np.concatenate([-(1200**2) / G * spreading, -G * gradient - drag * u * abs(u)])

    wave = run(pipe, closing_time=1.5, closing_law=law, law_sets="flow", reaches=200, duration=4)
    steady = [*(150 - drag / G * dx * (np.arange(cells) + 0.5)), *np.ones(cells)]
    lines = solve_ivp(rates, (0, 4.01), steady, t_eval=wave.time, rtol=1e-7)
    assert wave.head[:, -2] == approx(lines.y[cells - 1], abs=0.2)


def test_vapour_pressure_gives_a_warning_and_its_time():
    boiling_head = (2339 - 101_325) / 9810
    assert run(reservoir_head=SURGE + boiling_head + 0.01).cavitation_time is None
    with pytest.warns(RangeWarning, match="vapour pressure"):
        wave = run(reservoir_head=SURGE + boiling_head - 0.01)
    assert wave.cavitation_time == approx(1 + wave.time[1])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"reaches": 10**5}, "at most 1,000,000 steps and 10,000,000 grid points"),
        ({"duration": 1e300}, "at most 1,000,000 steps"),
        ({"reaches": 10**400}, "reaches must be below"),
        ({"reaches": 2.5}, "reaches must be a whole number"),
        ({"closing_time": -1}, "closing_time must be at least 0"),
        ({"closing_time": [1, 2]}, "closing_time must be one number"),
        ({"closing_law": lambda stroke: -stroke}, "closing_law's value must be at least 0"),
        ({"closing_law": "linear"}, "closing_law must be a function"),
        ({"law_sets": "area"}, "law_sets must be one of"),
        ({"pipe": ROUGH, "reservoir_head": 2}, "reservoir_head must be above the pipe's steady"),
        ({"pipe": Pipe(600, 0.2, friction=0.5), "reaches": 2}, "reaches must be at least 7"),
    ],
)
def test_impossible_runs_are_refused(changes, message):
    with pytest.raises(ValueError, match=message):
        run(**changes)


def test_a_very_slow_gate_passes_the_steady_flow_of_each_opening():
    outlet = 2 * G * (150 - head_loss([ROUGH], FLOW, WATER))  # at 1 m/s
    law = hammer.gate_law(outlet)
    wave = run(ROUGH, closing_time=2000, duration=2001, closing_law=law, reaches=4)
    for area in (0.5, 0.1, 0.03):
        flow = np.interp(2000 * (1 - area), wave.time, wave.flow[:, -1])
        at_the_end = (outlet + local_losses.gate(area)) * (flow / ROUGH.area) ** 2 / (2 * G)
        assert head_loss([ROUGH], flow, WATER) + at_the_end == approx(150, rel=0.005)
    assert wave.flow[-1, -1] == 0


def test_a_gate_needs_an_outlet_and_a_stroke_from_0_to_1():
    with pytest.raises(ValueError, match="outlet_zeta must be above 0"):
        hammer.gate_law(0)
    with pytest.raises(ValueError, match="stroke must be"):
        hammer.gate_law(700)(1.5)
