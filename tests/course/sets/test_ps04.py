from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    regimes, choices = set(), set()
    for variant in sound_variants("ps04"):
        vessel, quarry, exhaust, spray, found, laboratory = variant.worked.values()

        assert 20 < vessel["pressure_rise"] < 140

        # The worked solution says that the cooling wins, and that the Mach number is low.
        assert quarry["velocity_ratio"] < 1
        assert 5 < quarry["inlet_velocity"] < 35
        assert quarry["end_mach"] < 0.1

        # Clearly compressible, and with no shock before the Pitot tube.
        assert 0.5 < exhaust["mach"] < 0.9

        assert 1.5 < spray["throat_diameter"] < spray["exit_diameter"] < 8

        for border in ("p_choking", "p_shock", "p_design"):
            assert abs(found["data5"].p_b / found[border] - 1) > 0.03
        regimes.add(found["regime"])

        data = laboratory["data6"]
        assert all(abs(laboratory["pressures"] / (0.4 * data.p_b) - 1) > 0.1)
        assert 5 < laboratory["run_time"] < 600
        choices.add(laboratory["nozzle_mach"])

    assert regimes == {"shock inside", "overexpanded", "underexpanded"}
    assert choices == {2, 2.5, 3}
