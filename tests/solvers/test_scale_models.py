import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import RangeWarning, friction, properties, scale_models, similarity
from hydrolib.units import units

SCALES = st.floats(0.01, 100)


def flue_model(celsius, model_roughness=5e-5, velocity=10):
    return scale_models.velocity_for_equal_friction(
        velocity,
        50 * units.cm,
        0.005 * units.cm,
        1.3 * units("cm^2/s"),
        model_diameter=0.05,
        model_roughness=model_roughness,
        model_kinematic_viscosity=properties.water(273.15 + celsius).kinematic_viscosity,
    )


def test_vidyaev_problem_8_2():
    assert flue_model(10) == approx(2.05, abs=0.005)
    # The printed answer belongs to water at 20 °C.
    assert flue_model(20) == approx(1.58, abs=0.01)


def test_the_model_has_the_same_friction_factor():
    reynolds = flue_model(10) * 0.05 / properties.water(283.15).kinematic_viscosity
    assert friction.altshul(reynolds, 1e-3) == approx(friction.altshul(10 * 0.5 / 1.3e-4, 1e-4))


def test_a_model_that_is_too_rough_is_refused_and_a_laminar_flow_warns():
    with pytest.raises(ValueError, match="model_roughness/model_diameter must be below"):
        flue_model(10, model_roughness=5e-4)
    with pytest.warns(RangeWarning):
        flue_model(10, velocity=0.1)


@given(st.sampled_from(["reynolds", "froude", "mach", "weber"]), SCALES, SCALES, SCALES, SCALES)
def test_the_model_keeps_its_number_and_also_sh_eu_and_ne(keep, length, nu, rho, other):
    found = scale_models.scales(
        length,
        keep,
        viscosity_scale=nu,
        density_scale=rho,
        sound_speed_scale=other,
        surface_tension_scale=other,
    )
    # With every value of the model at 1, the full-size values are the scales.
    u = found.velocity
    assert getattr(found, keep) == approx(1)
    assert found.reynolds == approx(similarity.reynolds(u, length, nu))
    assert found.froude == approx(similarity.froude(u, length) / similarity.froude(1, 1))
    assert found.mach == approx(similarity.mach(u, other))
    assert found.weber == approx(similarity.weber(u, length, rho, other))
    assert similarity.strouhal(u, length, found.time) == approx(1)
    assert similarity.euler(found.pressure, rho, u) == approx(1)
    assert similarity.newton(found.force, rho, u, length) == approx(1)
    assert found.force == approx(rho * found.volume * found.acceleration)
    assert found.power == approx(found.pressure * found.flow)


@given(SCALES)
def test_one_viscosity_reconciles_reynolds_and_froude(length):
    nu = scale_models.viscosity_scale_for_reynolds_and_froude(length)
    assert scale_models.scales(length, "reynolds", viscosity_scale=nu).froude == approx(1)
