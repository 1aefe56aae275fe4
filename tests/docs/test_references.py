"""Whatever the manual names exists: pages, anchors, files, commands and options."""

import argparse
import re
from urllib.parse import unquote

from hydrolib import cli
from tests.docs import manual

CHECKOUT_PATH = re.compile(
    r"(?<![\w/.])(?:hydrolib|tests|benchmarks|tools|hub|binder|\.ci)/[\w./-]*"
)
OTHER_PROGRAMS = ("pip ", "python ", "pytest ", "nbgrader ")


def options(parser):
    for action in parser._actions:
        yield from action.option_strings
        if isinstance(action, argparse._SubParsersAction):
            for command in action.choices.values():
                yield from options(command)


@manual.each_page
def test_links_and_anchors_resolve(page):
    for link in manual.links(page):
        if not link.startswith("https://"):
            file, _, anchor = unquote(link).partition("#")
            target = page.parent / file if file else page
            assert target.exists(), link
            assert not anchor or anchor in manual.anchors(target), link


def test_the_readme_leads_to_every_page():
    linked = {(manual.ROOT / link.partition("#")[0]) for link in manual.links(manual.README)}
    assert set(manual.PAGES) - linked == {manual.README}


@manual.each_page
def test_named_files_are_in_the_checkout(page):
    code = "\n".join([*manual.spans(page), *manual.blocks(page, "sh", "")])
    assert [path for path in CHECKOUT_PATH.findall(code) if not (manual.ROOT / path).exists()] == []


def test_every_command_line_parses():
    lines = [arguments for page in manual.PAGES for arguments in manual.commands(page)]
    assert len(lines) > 15
    for arguments in lines:
        assert callable(cli.build_parser().parse_args(arguments).run), arguments


def test_the_manual_names_the_options_that_exist_and_no_others():
    code = [text for page in manual.PAGES for text in manual.spans(page)]
    code += [" ".join(line) for page in manual.PAGES for line in manual.commands(page)]
    code += manual.blocks(manual.doc("hub"), "yaml")
    ours = (text for text in code if not text.startswith(OTHER_PROGRAMS))
    named = set(re.findall(r"--[a-z][a-z-]*", " ".join(ours)))
    of_look = set(re.findall(r'"(--[a-z]+)"', (manual.ROOT / "tools/look.py").read_text("utf-8")))
    assert named - of_look == set(options(cli.build_parser())) - {"-h"}
