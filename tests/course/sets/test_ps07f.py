import numpy as np

from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    chosen = set()
    for variant in sound_variants("ps07f"):
        brine, kiln, quarry, town, tower, nursery = variant.worked.values()

        assert 0.45 < brine["efficiency"] < 0.82
        assert 10 < kiln["u"] < 20
        assert 0 < kiln["draught"] < kiln["fan_pressure"]

        # The curve is used only between the two points that fix it.
        assert quarry["data3"].Q1 < quarry["flow"] / 1000 < quarry["data3"].Q2

        # The old pump is clearly shut in by night, and clearly delivers by day.
        data = town["data4"]
        assert 1.1 * data.Q_night < town["opens_at"] < data.Q_day / 1.4

        assert tower["valve_loss"] > 10
        assert 0.55 < tower["speed_ratio"] < 0.85

        # No pump is near a border of head or suction, or near the best one in power.
        assert np.all(abs(nursery["heads"] / nursery["needed_head"] - 1) > 0.04)
        assert np.all(abs(nursery["npsh"] - 0.5 - nursery["data6"].npsh_r) > 0.3)
        powers = dict(zip("ABCDEF", nursery["powers"], strict=True))
        best, runner_up = sorted(powers[name] for name in nursery["able"])[:2]
        assert runner_up > 1.05 * best
        chosen.add(nursery["pump"])
    assert chosen == set("BCDE")
