import fluids
import numpy as np
import pytest
from pytest import approx

from hydrolib.solvers import similarity
from hydrolib.units import units


def test_the_numbers_against_fluids():
    assert similarity.reynolds(3, 0.2, 2e-6) == approx(fluids.Reynolds(V=3, D=0.2, nu=2e-6))
    assert similarity.froude(3, 0.2) == approx(fluids.Froude(V=3, L=0.2, g=9.81, squared=True))
    assert similarity.euler(500, 900, 3) == approx(fluids.Euler(dP=500, rho=900, V=3))
    assert similarity.mach(3, 330) == approx(fluids.Mach(V=3, c=330))
    assert similarity.strouhal(3, 0.2, 0.25) == approx(fluids.Strouhal(f=4, L=0.2, V=3))
    assert similarity.weber(3, 0.2, 900, 0.03) == approx(fluids.Weber(3, 0.2, 900, 0.03))
    assert similarity.nusselt(80, 0.2, 0.15) == approx(fluids.Nusselt(h=80, L=0.2, k=0.15))
    assert similarity.knudsen(1e-7, 0.2) == approx(fluids.Knudsen(path=1e-7, L=0.2))
    assert similarity.prandtl(0.01, 1900, 0.15) == approx(fluids.Prandtl(Cp=1900, k=0.15, mu=0.01))
    peclet = similarity.peclet(3, 0.2, similarity.thermal_diffusivity(0.15, 900, 1900))
    assert peclet == approx(fluids.Peclet_heat(V=3, L=0.2, rho=900, Cp=1900, k=0.15))
    drag = fluids.Drag(F=40, A=0.2**2, V=3, rho=900)
    assert similarity.newton(40, 900, 3, 20 * units.cm) == approx(drag / 2)


@pytest.mark.parametrize("gamma", [1.3, 1.67])
def test_both_routes_to_the_knudsen_number_agree(gamma):
    mach = similarity.mach(50, np.sqrt(gamma * 208 * 300))
    by_numbers = similarity.knudsen_from_mach(mach, similarity.reynolds(50, 0.01, 1e-3), gamma)
    assert similarity.knudsen(similarity.mean_free_path(1e-3, 300, 208), 0.01) == approx(by_numbers)


def test_rarefaction():
    names = similarity.rarefaction([1e-4, 0.1, 20]).tolist()
    assert names == ["continuum", "transitional", "free molecular"]


def test_surkov_spread_of_the_valve():
    assert similarity.spread([5.225, 5.253, 5.222, 5.279, 5.132]) == approx(0.0278, abs=5e-5)
