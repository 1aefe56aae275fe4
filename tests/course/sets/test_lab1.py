from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("lab1"):
        worked = variant.worked[1]

        # Turbulent, and from a little below the smooth curve to a lightly rough wall.
        assert 4000 < worked["reynolds"].min() < worked["reynolds"].max() < 30_000
        assert 0.9 < (worked["friction_factor"] / worked["blasius"]).mean() < 1.35
