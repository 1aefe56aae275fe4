from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    regimes = set()
    for variant in sound_variants("ps01"):
        evaporator, manometer, test, table, bead, line, jet, cooler = variant.worked.values()

        # The bottom stays under vacuum, as the worked solution says.
        assert evaporator["top_pressure"] > 10
        assert evaporator["bottom_gauge"] < -10

        assert manometer["rise"] > 1.5

        # The leak takes only a part of the test pressure.
        assert test["pressure_fall"] * 1000 < 0.5 * test["data3"].dp

        # The film is laminar.
        assert table["data4"].u * table["data4"].delta / table["nu"] < 10

        assert bead["bead_Re"] < 0.1

        assert all(abs(line["Re"] / border - 1) > 0.08 for border in (2300, 4000))
        regimes.add(line["flow_regime"])

        # No component is the small difference of two large parts.
        assert jet["acceleration"][1] > abs(jet["local_y"])

        # There is a shell on either side of the right one, and none is near the border.
        shells = cooler["data8"].shells
        assert shells[0] < cooler["d2"] < shells[-1]
        assert all(abs(cooler["reynolds"] / 4000 - 1) > 0.05)
        assert 0.25 < cooler["brine_velocity"] < 2.5

    assert regimes == {"laminar", "transitional", "turbulent"}
