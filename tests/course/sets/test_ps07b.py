import math

from scipy.optimize import brentq

from tests.course.notebooks import sound_variants


def pressure_at_the_sawmill(ring, bore):
    data = ring["data7"]
    new_pipe = ring["B3"] * (ring["d"] / bore) ** 5

    def misclosure(flow):
        first, second = data.QJ + data.QK - flow, data.QK - flow
        return ring["B1"] * first**2 + ring["B2"] * second * abs(second) - new_pipe * flow**2

    return 9810 * (data.H - new_pipe * brentq(misclosure, 0, data.QJ + data.QK) ** 2 - data.z)


def test_every_variant_is_sound_and_sensible():
    ponds_seen, bores_seen = set(), set()
    for variant in sound_variants("ps07b"):
        cooler, orchard, diesel, farm, ponds, factory, ring = variant.worked.values()

        assert 1 < cooler["Q1"] / (math.pi * cooler["data1"].d1 ** 2 / 4) < 3

        # The last sprinkler still works, and the first half takes about three quarters of the loss.
        data = orchard["data2"]
        assert data.p0 - 9810 * (orchard["friction_head"] + data.dz) > 100e3
        assert 0.7 < orchard["first_half"] / orchard["friction_head"] < 0.81

        # The loop line fits beside the main, is turbulent, and needs its refinement.
        data = diesel["data3"]
        assert 0.3 < 1000 * diesel["loop_length"] / data.L < 0.95
        assert 4 * diesel["Q2"] / (math.pi * data.d2 * data.nu) > 1e4
        assert diesel["first_flow"] > 1.05 * diesel["loop_flow"]

        # The farm is the critical branch, and suffers without running dry.
        assert farm["valve_head"] > 5
        assert 3 < farm["open_flows"][1] < 0.92 * 1000 * farm["data4"].Q2

        # The middle pond is far from reversing.
        assert abs(ponds["surplus"]) > 10
        assert abs(ponds["pond_flows"][1]) > 5
        ponds_seen.add(ponds["middle_pond"])

        assert min(factory["correction_1"], factory["correction_2"]) > 2
        assert min(factory["pipe_flows"]) > 5

        # The old main falls short, and no bore comes within 10 kPa of the limit.
        data = ring["data7"]
        assert 30 < ring["old_pressure"] < 200
        for bore in data.bores:
            assert abs(pressure_at_the_sawmill(ring, bore) - data.p_min) > 10e3
        bores_seen.add(round(ring["bore"]))

    assert ponds_seen == {"fills", "drains"}
    assert bores_seen == {80, 100, 125, 150}
