from tests.course.notebooks import sound_variants


def test_every_variant_is_sound_and_sensible():
    variants = sound_variants("ps05")
    assert {variant.worked[2]["zone"] for variant in variants} == {"smooth", "mixed", "rough"}
    for variant in variants:
        oil, diesel, glycol, old_main, new_main = variant.worked.values()

        assert 50 < oil["Re"] < 2000
        assert oil["u"] < 4

        # Well clear of the zones' borders, at a velocity that a product line would have.
        place = diesel["Re"] * diesel["data2"].k / diesel["d"]
        assert all(abs(place / border - 1) > 0.2 for border in (10, 500))
        assert 0.8 < diesel["u"] < 3

        # A dimpled wall: about twice a smooth tube's factor.
        assert 0.04 < glycol["lam"] < 0.06

        assert 0.3 < old_main["roughness"] < 3

        # No bore's loss is within 8 % of the available head.
        assert min(abs(new_main["losses"] / new_main["data5"].H - 1)) > 0.08
