from pytest import approx

from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    directions = []
    for variant in sound_variants("ps03"):
        brine, fountain, duct, paste, oil, start, meter = variant.worked.values()

        assert brine["data1"].u1 < brine["u2"] < 4
        assert 3 < fountain["jet_height"] < 12

        # Turbulent air, at a Reynolds number that suits the one-seventh law.
        assert 5e4 < duct["u"] * duct["data3"].d / 1.5e-5 < 4e5

        # The closed form that the worked solution quotes.
        m = paste["m"]
        assert paste["alpha"] == approx(3 * (m + 2) ** 2 / ((m + 1) * (3 * m + 2)))

        # Laminar, with about the loss of Poiseuille flow through equal lengths of the two bores.
        data = oil["data5"]
        assert oil["Re_B"] < oil["Re_A"] < 1800
        slopes = [
            32 * data.nu * oil[f"u_{at}"] / (9.81 * getattr(data, f"d_{at}") ** 2) for at in "AB"
        ]
        assert oil["slope"] == approx(sum(slopes) / 2, rel=0.15)
        assert data.p_A > data.p_B
        directions.append(oil["direction"])

        # The start lasts many round trips of a pressure wave, so the column is rigid.
        assert start["data6"].t > 10 * 2 * start["data6"].L / 1000

        # No throat's drop is within 7 % of the drop allowed.
        data = meter["data7"]
        allowed = data.p1 + data.p_a - data.p_v - data.margin
        assert all(abs(meter["drops"] / allowed - 1) > 0.07)

    assert 0.35 < directions.count("A to B") / len(directions) < 0.65
