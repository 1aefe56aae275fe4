import io

import numpy as np
import pytest
from PIL import Image

from hydrolib.explorers import NoSolution, Select, Slider, Toggle, explorer


@pytest.fixture
def frames():
    return []


@pytest.fixture
def dot(frames):
    @explorer(
        "A <dot>",
        height=1.5,
        x=Slider("Place", 0, 10, 2, "m", step=1, play=True),
        size=Slider("Size", 7, 70, 20, log=True),
        shape=Select("Shape", ["o", "s"], "o"),
        lost=Toggle("Lost"),
    )
    def declaration(scene):
        point = scene.line(scene.axes(xlim=(0, 10), ylim=(0, 2)), color="red")

        def update(x, size, shape, lost):
            frames.append(x)
            if lost:
                raise NoSolution("The dot is lost.")
            point.set(data=([x], [1]), marker=shape, markersize=size)
            return {"x": f"<{x}>"}

        return update

    return declaration


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)))


def red_columns(png):
    return np.flatnonzero(np.all(pixels(png) == (255, 0, 0, 255), axis=2).any(axis=0))


def control(opened, row):
    return opened.widget.children[2].children[row].children


def test_the_png_holds_the_canvas(dot):
    opened = dot()
    assert np.array_equal(pixels(opened.png), opened.scene.figure.canvas.buffer_rgba())


def test_a_slider_draws_one_frame_into_the_same_image_and_leaves_no_trail(dot, frames):
    opened = dot()
    image, before = opened.widget.children[0], red_columns(opened.png)
    control(opened, 0)[0].value = 8
    assert frames == [2, 8]
    assert red_columns(image.value).min() > before.max()
    assert bytes(image.value) == dot(x=8).png
    assert "&lt;8&gt;" in opened.widget.children[1].value


def test_set_moves_the_widgets_with_one_frame(dot, frames):
    opened = dot()
    slider, shape = control(opened, 0)[0], control(opened, 2)[0]
    opened.set(x=5, shape="s")
    assert (slider.value, shape.value, frames) == (5, "s", [2, 5])


def test_the_play_button_and_its_slider_follow_each_other(dot):
    opened = dot()
    slider, player = control(opened, 0)
    player.value += 1
    assert opened.values["x"] == 3
    slider.value = 7
    assert player.value == 7


def test_a_logarithmic_slider_starts_on_one_of_its_steps(dot):
    (slider,) = control(dot(), 1)
    steps = (np.log10(20) - slider.min) / slider.step
    assert steps == pytest.approx(round(steps))


def test_no_solution_is_explained_and_passes(dot):
    opened = dot(lost=True)
    assert red_columns(opened.png).size == 0
    assert opened.png != opened.scene.background()
    opened.set(lost=False)
    assert opened.png == dot().png


def test_the_still_has_alternative_text_and_a_caption(dot):
    bundle, _ = dot()._repr_mimebundle_()
    assert 'alt="A &lt;dot&gt;"' in bundle["text/html"]
    assert "Place: <b>2 m</b>" in bundle["text/html"]
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= bundle.keys()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"x": 11}, "Place, m must be from 0 to 10"),
        ({"shape": "x"}, "Shape must be one of"),
        ({"y": 1}, "but no y"),
    ],
)
def test_a_bad_starting_value_is_refused(dot, values, message):
    with pytest.raises(ValueError, match=message):
        dot(**values)
