import pytest
from pytest import approx

from hydrolib.solvers.friction_zones import ZONES, factor_by_zone, zone, zone_limits
from hydrolib.solvers.pipelines import Pipe
from hydrolib.solvers.properties import Fluid

ONE_IN_EACH_ZONE = [1000, 3000, 8000, 1e5, 1e6]


def test_surkovs_five_zones_and_their_formulas():
    assert tuple(zone(ONE_IN_EACH_ZONE, 1e-3)) == ZONES
    by_hand = [0.064, 0.03302, 0.03346, 0.02227, 0.01956]
    assert factor_by_zone(ONE_IN_EACH_ZONE, 1e-3) == approx(by_hand, abs=1e-5)


def test_vidyaev_uses_ginzburg_in_the_transition():
    assert factor_by_zone(3000, 1e-3, "vidyaev") == approx(0.03725, abs=1e-5)


def test_vidyaev_problem_5_2_is_smooth_by_his_rule_alone():
    re = Pipe(1, 0.361).reynolds(250 / 3600, Fluid(840, 5e-6))
    zones = [zone(re, 0.15 / 361, rule) for rule in ("vidyaev", "surkov", "lecture")]
    assert zones == ["smooth", "mixed", "mixed"]


def test_vidyaev_problem_5_3_is_just_short_of_the_rough_zone():
    re = Pipe(1, 0.514).reynolds(1100 / 3600, Fluid(750, 0.5e-3 / 750))
    assert (re, zone_limits(0.22 / 514, "vidyaev").mixed) == approx((1.135e6, 1.168e6), rel=5e-4)
    assert zone(re, 0.22 / 514, "vidyaev") == "mixed"


def test_lecture_example_2_zone_limits():
    limits = zone_limits([0.5 / 75, 0.2 / 100], "lecture")
    assert limits.smooth == approx([3000, 10_000])
    assert limits.mixed == approx([75_000, 250_000])


@pytest.mark.parametrize("rule", ["surkov", "vidyaev", "lecture", "chernukhin"])
def test_a_wall_without_roughness_stays_smooth(rule):
    assert zone(1e8, 0, rule) == "smooth"
    assert factor_by_zone(1e8, 0, rule) == approx(0.003164)


def test_a_very_rough_wall_skips_the_smooth_zone():
    assert zone([3999, 4000], 0.03).tolist() == ["transitional", "mixed"]


def test_an_unknown_rule_lists_the_known_ones():
    with pytest.raises(ValueError, match="rule must be one of 'surkov'"):
        factor_by_zone(1e5, 1e-3, "moody")
