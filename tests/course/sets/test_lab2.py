from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("lab2"):
        worked = variant.worked[1]

        assert worked["reynolds"].min() > 4000
        assert 4.7 < worked["valve_zeta"].mean() < 7.3
        assert 0.3 < worked["contraction_zeta"].mean() < 0.52
