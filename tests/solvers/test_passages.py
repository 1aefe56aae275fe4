import fluids
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import local_losses, passages, section_changes
from hydrolib.units import units

FLOWS, NARROW = st.floats(0, 0.02), st.floats(0.03, 0.099)


def test_venturi_flow_against_fluids():
    mass = fluids.flow_meter_discharge(D=0.1, Do=0.04, P1=2e5, P2=1.7e5, rho=990, C=0.98)
    assert passages.venturi_flow(0.3 * units.bar, 100 * units.mm, 0.04, 990, 0.98) == approx(
        mass / 990
    )


@given(FLOWS, NARROW, st.floats(0.9, 1), st.floats(0, 0.5))
def test_the_venturi_lines_agree_with_the_meter_and_with_weisbach(flow, throat, c, zeta):
    lines = passages.venturi_grade_lines(
        flow, 5e5, 0.1, throat, 1000, discharge_coefficient=c, diffuser_zeta=zeta
    )
    drop = passages.venturi_pressure_difference(flow, 0.1, throat, 1000, c)
    assert passages.venturi_flow(drop, 0.1, throat, 1000, c) == approx(flow)
    assert lines.pressure[[0, lines.diameter.argmin()]] == approx([5e5, 5e5 - drop])
    loss = (1 - c**2) * drop / 9810 + local_losses.head_loss(zeta, lines.velocity.max())
    assert lines.head_loss == approx(loss, abs=1e-9)
    assert np.all(np.diff(lines.total_head) <= 1e-9)
    assert np.all(np.diff(lines.position) > 0)


def test_the_throat_boils_at_the_cavitation_flow():
    flow = passages.venturi_cavitation_flow(2e5, 2339, 0.1, 0.05, 998, 0.98)
    lines = passages.venturi_grade_lines(flow, 2e5, 0.1, 0.05, 998, discharge_coefficient=0.98)
    assert lines.lowest_pressure == approx(2339)


@given(FLOWS, NARROW | st.just(0.1))
def test_the_expansion_lines_end_as_borda_says(flow, narrow):
    lines = passages.expansion_grade_lines(flow, 2e5, narrow, 0.1, 1000)
    fast, slow = lines.velocity[[0, -1]]
    assert lines.head_loss == approx((fast - slow) ** 2 / (2 * 9.81), abs=1e-9)
    rise = section_changes.expansion_pressure_rise(fast, narrow, 0.1, 1000)
    assert lines.pressure[-1] == approx(2e5 + rise)
    assert np.all(np.diff(lines.pressure) >= -1e-6)


@pytest.mark.parametrize(
    ("solver", "bores"),
    [(passages.venturi_grade_lines, (0.1, 0.05)), (passages.expansion_grade_lines, (0.05, 0.1))],
)
def test_grade_lines_broadcast(solver, bores):
    together = solver([0.01, 0.02], [[2e5], [3e5]], *bores, 1000)
    assert together.pressure[1, 0] == approx(solver(0.01, 3e5, *bores, 1000).pressure)


def test_a_throat_as_wide_as_the_pipe_is_refused():
    with pytest.raises(ValueError, match="throat_diameter must be below diameter"):
        passages.venturi_flow(1e4, 0.1, 0.1, 1000)
