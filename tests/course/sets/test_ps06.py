from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("ps06"):
        strainer, step, duct, junctions, line, cone = variant.worked.values()

        assert 1 < strainer["zeta"] < 15
        assert 1 < strainer["u"] < 3

        assert step["u1"] < 6.5
        assert 0 < step["pressure_change"] < step["reverse_change"]

        # Round holes follow the contraction formula, and the air is nearly incompressible.
        assert duct["n"] < 0.6
        assert 1.2 * (duct["u"] / (duct["n"] * duct["contraction"])) ** 2 / 2 < 1000

        # Clear of the steps in the factors A and B, and with both gains well away from zero.
        assert junctions["a"] > 0.45
        assert junctions["data4"].q < 0.4
        assert junctions["data4"].q_back < 0.2
        assert junctions["run_loss"] < -40
        assert junctions["return_loss"] < -150

        # The worked solution says that the cock is closed by some 30° to 40°.
        assert 5 < line["valve_zeta"] < 20

        # No cone's loss is within 5 % of the limit, and the limit rules out the shortest.
        assert cone["angle"] in (8, 15, 30)
        for loss in cone["losses"]:
            assert abs(loss / cone["data6"].h_max - 1) > 0.05
