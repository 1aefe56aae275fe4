import pytest
from pytest import approx

from hydrolib.solvers.packings import PACKINGS, Packing, voidage
from hydrolib.units import units

MATERIAL_DENSITY = {"glass": 2450, "PVC": 1370, "steel": 7800, "nylon": 1140, "brass": 8500}


@pytest.mark.parametrize("name", PACKINGS)
def test_vidyaev_table_7_2_agrees_with_the_materials_densities(name):
    (density,) = (value for material, value in MATERIAL_DENSITY.items() if material in name)
    assert voidage(PACKINGS[name].bulk_density, density) == approx(PACKINGS[name].voidage, abs=6e-3)


def test_a_bundle_of_tubes_has_their_bore_as_its_channel_diameter():
    # Each 4 mm tube has a surface of 4/d = 10 cm² for each cm³ inside it.
    assert Packing(0.5, 5 * units("cm^2/cm^3")).channel_diameter == approx(0.004)


def test_active_surface():
    assert Packing(0.8, 1000).active_surface() == approx(850)
    assert Packing(0.8, 200, "industrial").active_surface([0.6, 0.7]) == approx([120, 140])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Packing(86, 2580), "voidage must be below 1"),
        (lambda: Packing(0.86, 2580, "large"), "kind must be one of"),
        (lambda: voidage(7900, 1114), "bulk_density must be below material_density"),
    ],
)
def test_impossible_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
