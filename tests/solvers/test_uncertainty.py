import numpy as np
import pytest
from scipy import stats

from hydrolib.solvers.uncertainty import Estimate, propagate


def test_a_product_of_powers_against_the_rule_of_exponents():
    a = np.array([2.0, 5.0])
    (found,) = propagate(
        lambda x: {"y": x["a"] ** 3 / np.sqrt(x["b"])}, {"a": a, "b": 4}, {"a": 0.1}, {"b": 0.2}
    ).values()
    value = a**3 / 2
    assert found.value == pytest.approx(value)
    assert found.random == pytest.approx(value * 3 * 0.1 / a)
    assert found.shifts["b"] == pytest.approx(-value * 0.5 * 0.2 / 4)
    assert found.error == pytest.approx(value * np.hypot(0.3 / a, 0.025))


def test_a_mean_shrinks_the_random_error_and_keeps_the_systematic_one():
    mean = Estimate(np.arange(4.0), np.full(4, 0.6), {"bore": np.full(4, 0.4)}).mean()
    assert (mean.value, mean.random, mean.systematic, mean.error) == pytest.approx(
        (1.5, 0.3, 0.4, 0.5)
    )


def test_an_exact_value_has_no_error_and_a_plain_mean():
    found = propagate(lambda x: {"y": 2 * x["a"]}, {"a": [1, 2]}, {}, {})["y"]
    assert (found.mean().value, found.mean().error) == (3, 0)


def test_scatter_of_two_runs_is_a_two_sided_normal_test():
    two = Estimate(np.array([0.0, 3.0]), np.array([2.0, 2.0]), {})
    assert two.chance_of_scatter() == pytest.approx(2 * stats.norm.sf(3 / np.sqrt(2)))
    with pytest.raises(ValueError, match="two runs"):
        two.of(0).chance_of_scatter()


def test_a_negative_error_is_refused():
    with pytest.raises(ValueError, match="error of a must be at least 0"):
        propagate(dict, {"a": 1}, {"a": -1}, {})
