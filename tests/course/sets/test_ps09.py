import math

import numpy as np
import sympy as sp
from pytest import approx
from scipy.special import j1

from hydrolib.solvers import startup, unsteady_laminar
from tests.course.notebooks import sound_variants


def assert_laminar_and_long(data, reynolds, bore=None):
    assert reynolds < 2000
    assert 0.06 * reynolds * (bore or data.d) < 0.06 * data.L


def assert_expressions_are_the_solvers(coasting, pump):
    zeros = startup.bessel_zeros(4)

    def modes(expression, time):
        return sp.lambdify(sp.symbols("q J1 T"), expression)(zeros, j1(zeros), time)

    blunt = unsteady_laminar.profile_coefficients(
        lambda s: (1 - s**2) * (1 + coasting["data5"].b * s**2), 4
    )
    assert modes(coasting["coefficient"], 0) == approx(blunt)
    driven = unsteady_laminar.solve(0.3, lambda time: 1 - np.exp(-pump["m"] * time))
    assert modes(pump["amplitude_term"], 0.3) == approx(driven.amplitudes[:4], rel=1e-5)


def test_every_variant_is_sound_and_sensible():
    variants = sound_variants("ps09")
    for variant in variants:
        rig, burner, budget, loop, coasting, pump, filler = variant.worked.values()

        assert_laminar_and_long(rig["data1"], rig["top_speed"] * rig["R"] / rig["nu"])

        # Early enough that one term will not do, and late enough that three will.
        data = burner["data2"]
        assert_laminar_and_long(data, burner["u_max"] * burner["R"] / data.nu)
        assert 0.03 < burner["age"] < 0.07

        assert budget["steady_loss"] < budget["heat"] < budget["wall_loss"] < budget["H"]

        # A fast oscillation, whose layer at the wall is far from turning turbulent (near 500).
        layer = math.sqrt(2 * loop["data4"].nu / loop["omega"])
        assert loop["womersley"] > 20
        assert loop["amplitude"] / 1000 * layer / loop["data4"].nu < 100

        data = coasting["data5"]
        assert data.u0 * data.d / data.nu < 2000

        # The amplitude is 0/0 where m equals the square of a zero.
        assert pump["m"] < 0.8 * startup.bessel_zeros(1)[0] ** 2

        # No bore comes within 4 % of the dose, and a steady calculation picks the wrong one.
        data = filler["data7"]
        assert_laminar_and_long(data, filler["Re"], filler["d"])
        assert filler["age"] > 0.15
        assert np.abs(filler["volumes"] / 1e6 / data.dose - 1).min() > 0.04
        narrower_flow = filler["flows"][data.bores < filler["d"]][-1]
        assert narrower_flow * data.t_max > data.dose

    for variant in variants[:5]:
        assert_expressions_are_the_solvers(variant.worked[5], variant.worked[6])
