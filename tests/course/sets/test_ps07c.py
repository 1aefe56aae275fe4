from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    rating_decides = set()
    for variant in sound_variants("ps07c"):
        press, fuel, buried, depot, step, drive = variant.worked.values()

        assert 1.5 < press["u"] < 6

        # The column behind the valve stays whole, with room to spare.
        assert 1 < fuel["u"] < 2.5
        assert fuel["downstream"] > 0.5

        assert 850 < buried["speed"] < 1250
        assert buried["safe_velocity"] < 0.85

        # Clearly slow in one line, and clearly fast in the other.
        short, long = depot["round_trips"]
        assert 1.25 * short < depot["data4"].t_c < long / 1.25

        # No message is so near zero that a relative tolerance would be harsh.
        assert min(step["messages"]) > 50
        assert -1.5 < step["velocity"] < -0.5

        # A slow closure, and no drive within 8 % of the stroke that is needed.
        data = drive["data6"]
        assert 1 < drive["u"] < 2
        assert drive["effective_time"] > 1.4 * 2 * data.L / data.c
        for stroke in data.strokes:
            assert abs(drive["effective_time"] / (data.f * stroke) - 1) > 0.08
        rating_decides.add(drive["margin"] == data.p_r - drive["static"])

    assert rating_decides == {True, False}
