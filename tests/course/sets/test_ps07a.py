import math

from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    for variant in sound_variants("ps07a"):
        tanker, rinse, oil, siphon, main, farm = variant.worked.values()

        assert 0.5 < tanker["head"] < 11
        assert tanker["u"] < 4

        assert 30 < rinse["air_pressure"] < 150
        assert rinse["piezometric_head"] > rinse["data2"].z_B

        # Laminar, and with velocity heads small enough to neglect.
        assert oil["Re"] < 1500
        assert oil["u"] ** 2 / (2 * 9.81) < 0.01 * oil["available_head"]
        assert 50 < oil["length"] < 1000

        # The first round is not good enough, and the crest is safe.
        assert siphon["first_velocity"] > 1.03 * siphon["u"]
        assert siphon["vacuum"] < 7

        # Even the wider pipe is in the rough zone, with water at 10 °C.
        data = main["data5"]
        reynolds = 4 * main["flow"] / 1000 / (math.pi * data.d1 * 1.31e-6)
        assert reynolds > 500 * data.d1 / data.k

        # The exact bore is 3 % clear of every size, and the nearest size is too small.
        sizes, exact = farm["data6"].bores, farm["d"]
        assert min(abs(sizes / exact - 1)) > 0.03
        assert sizes[abs(sizes - exact).argmin()] < exact
        assert farm["extra_zeta"] > 5
