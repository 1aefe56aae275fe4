import math

from hydrolib.solvers.outflow import nozzle_mass_flow
from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("ps07e"):
        leak, bucket, bath, hot, argon, storm = variant.worked.values()

        # A tank 15 m across would lose under 3 % of its head.
        assert leak["Q"] * leak["data1"].t / (math.pi * 7.5**2) < 0.03 * leak["H"]

        assert 0.95 < bucket["phi"] < 0.985
        assert 0.59 < bucket["mu"] < 0.66

        # Both openings are small beside their heads, and the bath is of a bath's size.
        assert bath["second_level"] > 10 * bath["data3"].d1
        assert bath["first_level"] < 3

        # The mouthpiece runs full, well short of its limit.
        assert hot["H"] < 0.7 * hot["H_max"]

        # Clearly choked at first and clearly not later, and at last nearly incompressible.
        data = argon["data5"]
        assert data.p1 / argon["p0"] < argon["critical"] - 0.1
        assert data.p_a / argon["p0"] > argon["critical"] + 0.1
        state = (argon["p0"], data.T0, argon["p0"] - data.dp, argon["gamma"], argon["R"])
        full_formula = 1000 * nozzle_mass_flow(argon["S"], *state, argon["mu"])
        assert abs(argon["last_flow"] / full_formula - 1) < 0.005

        # One outlet fits, and none is within 4 % of a bound.
        least, greatest, areas = storm["least_area"], storm["greatest_area"], storm["areas"]
        assert sum(least <= area <= greatest for area in areas.values()) == 1
        assert list(areas.values()) == sorted(areas.values())
        for area in areas.values():
            assert min(abs(area / least - 1), abs(area / greatest - 1)) > 0.04
