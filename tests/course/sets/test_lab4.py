from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("lab4"):
        worked = variant.worked[1]

        # Several runs on each side of the critical ratio.
        assert 5 <= (worked["pressure_ratio"] < 0.5283).sum() <= 10
        assert 0.85 < worked["discharge_coefficient"][-1] < 1
