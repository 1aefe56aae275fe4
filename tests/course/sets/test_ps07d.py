from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("ps07d"):
        main, duct, valves, quarry, hydrogen, vent, station = variant.worked.values()

        assert 2 < main["velocity"] < 20

        assert 5 < duct["u"] < 15
        assert duct["pressure_loss"] < 0.01 * duct["data2"].p

        assert max(valves["velocities"]) < 15

        # Far past the 5 % rule, with a pressure left that a drill can use.
        assert quarry["estimated_share"] > 0.12
        assert quarry["outlet_gauge"] > 350

        # Turbulent, and far enough from the rough zone for the iteration to matter.
        assert hydrogen["Re"] > 2e4
        assert hydrogen["first_flow"] > 1.08 * hydrogen["mass_flow"]

        # Clearly choked in the open air, and clearly not in the vessel.
        data = vent["data6"]
        assert 2 * data.p_a < vent["p_choke"] < 0.7 * data.p_b

        # No bore's loss is within 10 % of what is available.
        data, available = station["data7"], station["available"]
        losses = dict(zip(data.bores, station["losses"], strict=True))
        assert all(abs(loss / available - 1) > 0.1 for loss in losses.values())
        # The incompressible estimate passes the next smaller bore, as a hint says.
        smaller = max(bore for bore in data.bores if bore < station["d"])
        assert losses[smaller] / (2 * data.p_max) < data.p_max - data.p2
