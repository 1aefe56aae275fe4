"""Each problem's worked solution, taken out of a source notebook so that it can run alone."""

import ast
import re
from collections import defaultdict

from nbformat import NotebookNode

from hydrolib.problems import source
from hydrolib.problems.source import role
from hydrolib.problems.tutor import syntax
from hydrolib.problems.tutor.solution import SolutionText

__all__ = ["attached", "attaching", "solution_texts"]

# A statement of the notebook, and the problem to whose solution it belongs, if any.
_Owned = tuple[int | None, ast.stmt]
_ATTACHING = re.compile(r"^problems\.attach_solution\(\n(?: .*\n)+\)", re.MULTILINE)


def solution_texts(notebook: NotebookNode) -> dict[int, SolutionText]:
    """By the problem's number."""
    given = re.compile("|".join([r"data\d+|problems", *source.pasted_names(notebook)]))
    statements: list[_Owned] = []
    code: dict[int, list[str]] = defaultdict(list)
    notes: dict[int, list[str]] = defaultdict(list)
    answers: dict[int, list[str]] = defaultdict(list)
    for cell, problem in zip(notebook.cells, _problems(notebook), strict=True):
        kind = role(cell)
        if kind == "test":
            answers[problem].append(source.part(cell).name)
        elif kind == "notes":
            notes[problem].append(cell.source)
        elif cell.cell_type == "code" and kind not in ("student", "essay"):
            text = source.SOLUTION.sub(lambda region: region[2].rstrip(), cell.source)
            text = source.without_magics(text).strip()
            written = _parsed(text)
            own = [each for each in written if not any(map(given.fullmatch, syntax.writes(each)))]
            is_solution = kind == "answer" and own == written
            statements += [(problem if is_solution else None, each) for each in own]
            code[problem] += [text] * is_solution
    return {
        problem: SolutionText(
            "\n\n".join(code[problem]),
            tuple(names),
            _setting(statements, problem),
            "\n\n".join(notes[problem]),
        )
        for problem, names in answers.items()
    }


def attaching(problem: int, text: SolutionText, share: float) -> str:
    """The call that gives a check its solution. Each text is on one line, so none is a marker."""
    return (
        f"problems.attach_solution(\n    {problem},\n    code={text.code!r},\n"
        f"    answers={tuple(text.answers)!r},\n    setting={text.setting!r},\n"
        f"    notes={text.notes!r},\n    follow_through={float(share)!r},\n)"
    )


def attached(homework: NotebookNode) -> tuple[dict[int, SolutionText], float | None]:
    """The solutions in a homework's hidden tests, and the share that a carried part earns."""
    texts, share = {}, None
    for cell in homework.cells:
        if role(cell) == "test" and (found := _ATTACHING.search(cell.source)):
            call = ast.parse(found[0], mode="eval").body
            assert isinstance(call, ast.Call)
            given = {str(each.arg): ast.literal_eval(each.value) for each in call.keywords}
            share = given.pop("follow_through")
            texts[ast.literal_eval(call.args[0])] = SolutionText(**given)
    return texts, share


def _setting(statements: list[_Owned], problem: int) -> str:
    """The statements of earlier cells on which a problem's own rely."""
    places = [place for place, (owner, _) in enumerate(statements) if owner == problem]
    own = [statements[place][1] for place in places]
    others = [each for owner, each in statements[: max(places, default=0)] if owner != problem]
    return "\n".join(ast.unparse(others[n]) for n in syntax.needed(others, syntax.inputs(own)))


def _problems(notebook: NotebookNode) -> list[int]:
    """The problem of each cell: that of the next test, or for notes that follow a test, its."""
    cells = notebook.cells
    tests = {n: source.part(cell).problem for n, cell in enumerate(cells) if role(cell) == "test"}
    found: list[int] = []
    for index, cell in enumerate(cells):
        coming = next((problem for n, problem in tests.items() if n >= index), None)
        has_begun = index and role(cells[index - 1]) in ("answer", "data")
        looks_back = coming is None or (role(cell) == "notes" and not has_begun)
        past = [problem for n, problem in tests.items() if n < index]
        found.append(past[-1] if past and looks_back else coming or 0)
    return found


def _parsed(code: str) -> list[ast.stmt]:
    try:
        return ast.parse(code).body
    except SyntaxError:  # Verifying names the cell and the line.
        return []
