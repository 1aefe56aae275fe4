"""nbgrader's Formgrader, in a class that ``hydrolib class`` graded."""

import os
import sys

import pytest

from tests.classroom import small_set
from tests.classroom.made_up import Class
from tools import lab_driver

pytestmark = pytest.mark.xdist_group("formgrader")

ATTACK = "<img src=x onerror='window.attacked = true'><script>window.attacked = true</script>"


@pytest.fixture(scope="module")
def course(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("formgrader") / "class"
    course = small_set.add_to(Class.start(root, small_set.NAME, "ann"))
    course.do("release")
    paper = course.solved("ann").write("essay", f"It is **oblong**. {ATTACK}")
    paper.write("answer-1", f"area = data1.a + data1.b\nprint({ATTACK!r})")
    paper.append("answer-2", f"from IPython.display import HTML\nHTML({ATTACK!r})")
    course.hand_in({"ann": paper})
    course.do("grade")
    return course


@pytest.fixture(scope="module")
def formgrader(browser, course):
    """The list of the set's submissions, served as the guide says: by JupyterLab in the class."""
    port, home = lab_driver.unused_port(), course.root.parent
    options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", "--allow-root"]
    command = [sys.executable, "-m", "jupyterlab", *options]
    own = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    with lab_driver.running(
        command, home / "log", cwd=course.root, env=os.environ | own
    ) as address:
        page = browser.new_page()
        page.set_default_timeout(lab_driver.PATIENCE * 1000)
        # Formgrader's pages ask another host for MathJax.
        page.route(lambda url: "//127.0.0.1" not in url, lambda route: route.abort())
        page.goto(address)
        page.get_by_role("menuitem", name="Nbgrader").wait_for()
        page.goto(f"http://127.0.0.1:{port}/formgrader/gradebook/small/small")
        yield page
        page.close()


def test_a_mark_saved_in_formgrader_reaches_the_export_and_the_feedback(formgrader, course):
    assert course.marks() == {"ann": ("8", "needs marking")}
    formgrader.get_by_role("link", name="Submission #1").click()
    formgrader.wait_for_function("document.getElementById('test-3')?.placeholder == '5'")
    shown = formgrader.inner_text("body")
    assert "You added the sides" in shown
    assert small_set.SECRET not in shown
    assert formgrader.inner_text("strong:text('oblong')") == "oblong"
    assert formgrader.evaluate("window.attacked") is None

    for field, text in (("#essay", "1.5"), ("#essay-comment", "Say why.")):
        with formgrader.expect_response(lambda reply: reply.request.method == "PUT") as saved:
            formgrader.fill(field, text)
            formgrader.locator(field).blur()
        assert saved.value.ok
    assert course.marks() == {"ann": ("9.5", "graded")}
    assert "Say why." in course.feedback("ann")
