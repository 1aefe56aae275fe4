import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrolib.solvers import ConvergenceError, kinematics

RATES = st.floats(-2, 2)
SWING = kinematics.swinging_stream(speed=2, amplitude=1, period=2 * np.pi)


def vortex(x, y, t):
    return -y / (x**2 + y**2), x / (x**2 + y**2)


def test_a_rigid_rotation_in_space_has_its_angular_velocity_and_no_strain():
    omega = np.array([1.0, -2.0, 3.0])
    gradient = kinematics.velocity_gradient(
        lambda x, y, z, t: np.cross(omega, [x, y, z]), [1, 2, 3]
    )
    motion = kinematics.decompose(gradient)
    assert motion.angular_velocity == approx(omega)
    assert kinematics.viscous_stress(gradient, 1) == approx(np.zeros((3, 3)), abs=1e-8)


def test_a_free_vortex_goes_round_without_turning_its_particles():
    points = [[1, 0], [0, 2]]
    motion = kinematics.decompose(kinematics.velocity_gradient(vortex, points))
    assert motion.vorticity == approx([0, 0], abs=1e-8)
    # The centripetal acceleration is u²/r = 1/r³.
    expected = np.array([[-1, 0], [0, -1 / 8]])
    assert kinematics.acceleration(vortex, points).convective == approx(expected, abs=1e-8)


def test_a_swinging_stream_has_only_local_acceleration():
    found = kinematics.acceleration(SWING, [3, 1], time=1)
    assert found.local == approx([0, -np.sin(1)])
    assert found.convective == approx([0, 0])


@given(RATES, RATES, RATES, RATES)
def test_the_parts_of_a_gradient_come_back_and_the_area_grows_with_divergence(e, s, omega, delta):
    gradient = kinematics.plane_gradient(e, s, omega, delta)
    motion = kinematics.decompose(gradient)
    assert motion.strain_rate + motion.spin == approx(gradient)
    assert (motion.angular_velocity, motion.divergence) == approx((omega, delta))
    assert np.linalg.det(kinematics.deform(np.eye(2), gradient, 0.7)) == approx(np.exp(0.7 * delta))


def test_deform_agrees_with_integrated_pathlines():
    corners = [[0, 1], [1, 1], [1, 0]]
    tracks = kinematics.pathline(lambda x, y, t: (x + 2 * y, -3 * x), corners, 1, samples=5)
    exact = kinematics.deform(corners, [[1, 2], [-3, 0]], np.linspace(0, 1, 5))
    assert tracks == approx(exact, abs=1e-6)


def test_the_gradient_of_the_potential_is_the_velocity():
    gradient, point, steps = np.array([[1, 2], [2, -1]]), np.array([0.3, 0.7]), 1e-4 * np.eye(2)
    ahead, behind = (kinematics.potential(point + way * steps, gradient) for way in (1, -1))
    assert (ahead - behind) / 2e-4 == approx(gradient @ point)


def test_even_swelling_makes_no_viscous_stress():
    assert kinematics.viscous_stress(np.eye(3), [1, 2]) == approx(np.zeros((2, 3, 3)))


def test_the_three_lines_of_a_swinging_stream_against_their_closed_forms():
    x, y = kinematics.pathline(SWING, [0, 0], duration=7, time=1).T
    assert x[-1] == approx(14)
    assert y == approx(np.sin(1 + x / 2) - np.sin(1), abs=1e-6)
    x, y = kinematics.streamline(SWING, [0, 0], duration=7, time=1).T
    assert y == approx(x * np.cos(1) / 2)
    x, y = kinematics.streakline(SWING, [0, 0], duration=7, time=1).T
    assert x[-1] == approx(14)
    assert y == approx(np.sin(1) - np.sin(1 - x / 2), abs=1e-6)


@pytest.mark.parametrize(
    "line", [kinematics.pathline, kinematics.streamline, kinematics.streakline]
)
def test_the_three_lines_coincide_in_steady_flow(line):
    angle = np.linspace(0, 3, 101)
    circle = np.stack([np.cos(angle), np.sin(angle)], axis=-1)
    assert line(vortex, [[1, 0], [-1, 0]], 3) == approx(np.stack([circle, -circle], 1), abs=1e-6)


def test_a_line_that_cannot_be_finished_is_an_error(monkeypatch):
    with pytest.raises(ConvergenceError, match="singular point"):
        kinematics.pathline(lambda x, y, t: (x**2, 0), [1, 0], duration=2)
    monkeypatch.setattr(kinematics, "MAX_EVALUATIONS", 500)
    with pytest.raises(ConvergenceError, match="of duration left"):
        kinematics.pathline(vortex, [1, 0], duration=1e9)


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (kinematics.decompose, ([1, 2],), "gradient must be a 2×2"),
        (kinematics.deform, ([1, 2, 3], np.eye(2), 1), "points must have 2 coordinates"),
        (kinematics.potential, ([1, 1], [[0, 1], [0, 0]]), "no potential"),
        (kinematics.pathline, (SWING, [0, 0], 1, 0, 10**10), "samples must be a whole number"),
        (kinematics.pathline, (lambda x, y, t: (1,), [0, 0], 1), "must return 2 components"),
        (kinematics.pathline, (lambda x, y, t: (1, np.nan), [0, 0], 1), "finite velocities"),
    ],
)
def test_bad_input_is_named(function, arguments, message):
    with pytest.raises(ValueError, match=message):
        function(*arguments)
