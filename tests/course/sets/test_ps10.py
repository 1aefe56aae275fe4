import numpy as np

from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    regimes, tubes = set(), set()
    for variant in sound_variants("ps10"):
        tipper, winch, mill, furnace, crane, pump, plough = variant.worked.values()

        assert not 2000 < tipper["Re"] < 3000
        regimes.add(tipper["regime"])

        assert np.abs(winch["data2"].bores * 1000 / winch["exact_bore"] - 1).min() > 0.03

        assert mill["Re1"] < 2000
        assert mill["Re2"] > 4000
        assert mill["u2"] < 7.5

        assert furnace["Re"] < 2000

        # Clear of the walls on both sides, and thin enough for the formula.
        assert 0.05 < crane["wall"] - crane["needed_wall"] < 0.45
        outer = crane["data5"].D * 1000
        assert outer / (outer - 2 * crane["wall"]) < 1.7

        assert pump["Re"] < 2000
        assert pump["data6"].z < pump["greatest_height"] < pump["data6"].L

        # No tube is within 5 % of a limit, and the cold loss rules out a lighter one.
        data, u, rating = plough["data7"], plough["speeds"], plough["ratings"]
        shares = np.array([u / data.u_max, plough["losses"] / data.dp_max, data.p / rating])
        assert np.abs(shares - 1).min() > 0.05
        assert np.argmax((u <= data.u_max) & (rating >= data.p)) < plough["tube"] - 1
        assert plough["reynolds"].max() < 2000
        assert np.all(np.diff(data.delta * (data.D - data.delta)) > 0), "not in order of weight"
        tubes.add(plough["tube"])

    assert regimes == {"laminar", "turbulent"}
    assert len(tubes) >= 5
