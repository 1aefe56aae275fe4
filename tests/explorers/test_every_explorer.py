"""Every declared explorer, at each control's ends and at all the corners."""

import importlib
import io
import itertools
import pkgutil
import re

import numpy as np
import pytest
from PIL import Image

import hydrolib.explorers
from hydrolib.explorers import Declaration

DECLARATIONS = {
    f"{module.name.removeprefix('hydrolib.explorers.')}.{name}": value
    for module in pkgutil.walk_packages(hydrolib.explorers.__path__, "hydrolib.explorers.")
    for name, value in vars(importlib.import_module(module.name)).items()
    if isinstance(value, Declaration) and value.draw.__module__ == module.name
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", DECLARATIONS)
def test_ends_and_corners(name):
    explorer = DECLARATIONS[name]()
    controls, start = explorer.declaration.controls, dict(explorer.values)
    assert len(explorer.declaration.alt) > 40
    assert np.asarray(Image.open(io.BytesIO(explorer.png)).convert("L")).std() > 10
    if not controls:
        return
    assert explorer.readout, "an explorer opens on a state that has a solution"
    background = explorer.scene.background()

    def shown(values):
        explorer.set(**{**start, **values})
        assert not re.search(r"\b(nan|inf)\b", " ".join(explorer.readout.values())), values
        assert explorer.png != background, f"nothing is drawn at {values}"
        return explorer.png, tuple(explorer.readout.values())

    ends = {key: {shown({key: end}) for end in c.extremes} for key, c in controls.items()}
    for corner in itertools.product(*(control.extremes for control in controls.values())):
        values = dict(zip(controls, corner, strict=True))
        shown(values)
        # A control may matter only when another is moved, such as a pump's second speed.
        for key in [key for key, pictures in ends.items() if len(pictures) == 1]:
            if len(found := {shown({**values, key: end}) for end in controls[key].extremes}) > 1:
                ends[key] = found
    assert [key for key, pictures in ends.items() if len(pictures) == 1] == [], "does nothing"
    assert len(explorer.widget.children[2].children) == len(controls)
