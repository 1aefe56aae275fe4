import pytest
from bs4 import BeautifulSoup

from hydrolib.errors import UserError
from hydrolib.publish.book.links import binder_address
from hydrolib.publish.book.markup import from_html, from_markdown


def formulas(markup):
    found = BeautifulSoup(markup, "html.parser").select(".math")
    return [span.text[2:-2].removeprefix(r"\displaystyle").strip() for span in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("$p_*$ and $a_*$, or $x<y$", ["p_*", "a_*", "x<y"]),
        ("So\n$$a\n- b$$\nholds", ["a\n- b"]),
        ("| h |\n| - |\n| $Q|Q|$ |", ["Q|Q|"]),
        ("`$HOME` and `$PATH`\n\n```\n$a$\n```", []),
        (r"From \$1 to \$2", []),
        ("It costs $1.\n\nOr $2.", []),
        ("> $$a\n> + b$$", ["a\n + b"]),
        (r"$$a = b \qquad c \approx d$$", ["a", "{}= b", "c", r"{}\approx d"]),
        (
            r"$$F = -\frac{a + b}{c} + 10^-3 \cdot -x - (y + z) \quad \text{so}$$",
            [
                "F",
                r"{}= -\frac{a + b}{c}",
                r"{}+ 10^-3 \cdot -x",
                "{}- (y + z)",
                r"\quad \text{so}",
            ],
        ),
        (r"$$f(x = 0) + \boxed{a = b}$$", [r"f(x = 0) + \boxed{a = b}"]),
        (r"$$\left. a = b \right|$$", [r"\left. a = b \right|"]),
        (r"$$a = b \tag{1}$$", [r"a = b \tag{1}"]),
        (r"\begin{align} a &= b \end{align}", [r"\begin{align} a &= b \end{align}"]),
    ],
)
def test_formulas_are_found_as_in_jupyter_and_cut_only_at_the_top_level(text, expected):
    assert formulas(from_markdown(text)) == expected


def test_formula_in_alternative_text_stays_text():
    image = BeautifulSoup(from_markdown(r"![A bore $d$, and $\rho$](a.svg)"), "html.parser").img
    assert image.attrs == {"src": "a.svg", "alt": "A bore d, and rho"}


def test_html_keeps_its_code_and_a_users_text():
    markup = (
        '<p>$a &lt; b$ &lt;i&gt;<code>$c$</code></p><p class="mathjax_ignore"><b>$1, $2</b></p>'
    )
    assert formulas(from_html(markup)) == ["a < b"]
    assert "<i>" not in from_html(markup)


@pytest.mark.parametrize(
    ("repository", "expected"),
    [
        ("https://github.com/o/r/", "gh/o/r/a%2Fb"),
        ("github.com/o/r.git", "gh/o/r/a%2Fb"),
        ("https://example.org/g/o/r", "git/https%3A%2F%2Fexample.org%2Fg%2Fo%2Fr.git/a%2Fb"),
    ],
)
def test_binder_address(repository, expected):
    assert binder_address(repository, "a/b") == f"https://mybinder.org/v2/{expected}"


@pytest.mark.parametrize(
    "repository",
    ["https://github.com/o", "https://github.com/o/r/tree/main", "https://me:pw@example.org/o/r"],
)
def test_address_that_is_no_public_repository_is_refused(repository):
    with pytest.raises(UserError, match="--repository"):
        binder_address(repository, "HEAD")
