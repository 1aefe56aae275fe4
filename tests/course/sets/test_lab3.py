from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("lab3"):
        worked = variant.worked[1]

        # Slow enough for the air to count as incompressible.
        assert worked["ideal_velocity"].max() < 75
        table = worked["sheet"].rig.table_coefficient
        assert abs(worked["discharge_coefficient"].mean() / table - 1) < 0.07
