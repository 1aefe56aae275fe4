from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    regimes, packings = set(), set()
    for variant in sound_variants("ps07g"):
        sack, fan, drained, logbook, scrubber, repacked = variant.worked.values()

        assert 0.6 < sack["voidage"] < 0.8

        # Far from the jump between the rings' two laws, and with a nearly constant density.
        assert fan["Re"] > 400
        assert fan["pressure_drop"] < 3000

        assert 0.05 < drained["holdup"] < 0.2
        assert drained["film_Re"] < 10

        assert all(abs(logbook["s"] / border - 1) > 0.06 for border in (0.7, 1))
        regimes.add(logbook["regime"])

        shells = scrubber["data5"].shells
        assert min(abs(shells / scrubber["least_diameter"] - 1)) > 0.03
        assert shells[0] < scrubber["diameter"] < shells[-1]

        data = repacked["data6"]
        assert min(abs(repacked["shares"] / 0.7 - 1)) > 0.035
        assert all(abs(drop / data.allowed - 1) > 0.07 for drop in repacked["gradients"])
        assert all(10 < 4 * repacked["M"] / (a * data.mu) < 200 for a in data.a)
        packings.add(repacked["packing"])

    assert regimes == {"film flow", "loading", "flooded"}
    assert packings == set("ABCD")
