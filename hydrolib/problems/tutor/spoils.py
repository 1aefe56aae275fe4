"""A solution spoiled in one place at a time, in the ways that people do it."""

import ast
import copy
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

from hydrolib.problems.tutor import formula_slips, quantity_slips, syntax
from hydrolib.problems.tutor.labels import listed
from hydrolib.problems.tutor.program import GRAVITY, Program, Step, compiled
from hydrolib.problems.tutor.quantity_slips import COMMON, ICE_POINT, RARE
from hydrolib.problems.tutor.solution import Restated, Version

__all__ = ["Spoil", "spoils"]

_Node = TypeVar("_Node", bound=ast.AST)
_INDEX = r"_(\\\w+)?(\{[^{}]*(\{[^{}]*\})?\}|\w)|['{}]"


@dataclass(frozen=True, eq=False)
class Spoil:
    """One slip. ``clause`` says it after "if", and a lower ``rarity`` is the likelier.

    It changes the ``givens``, or makes ``edits``: in a statement, a new node for an old one.
    """

    clause: str
    rarity: int
    program: Program
    step: Step | None = None
    givens: Sequence[tuple[str, Restated]] = ()
    edits: Sequence[tuple[int, ast.AST, ast.AST]] = ()

    @cached_property
    def version(self) -> Version:
        """The solution with this slip in it."""
        statements: dict[int, ast.stmt] = {}
        for place, old, new in self.edits:
            statement = statements.get(place, self.program.statements[place])
            statements[place] = _replaced(statement, old, new)
        code = {place: compiled(statement) for place, statement in statements.items()}
        return Version(dict(self.givens), code=code)


@lru_cache(maxsize=256)
def spoils(program: Program) -> list[Spoil]:
    """Every spoiled version of a problem's solution."""
    of_steps = [
        Spoil(clause, rarity, program, step, edits=[(step.statement, old, new)])
        for step in program.steps
        for old, new, clause, rarity in (
            *formula_slips.of_step(program, step),
            *_of_uses(program, step),
        )
    ]
    return [
        *_of_data(program),
        *_of_loops(program),
        *_in_celsius(program),
        *of_steps,
        *_repeated(of_steps),
    ]


def _repeated(of_steps: Sequence[Spoil]) -> Iterator[Spoil]:
    """Whoever slips in one of two like formulas mostly slips in both."""
    program = of_steps[0].program if of_steps else None
    labels = [*program.givens.values(), *(step.label for step in program.steps)] if program else []
    words = sorted({label.words for label in labels if label.words}, key=len, reverse=True)
    particulars = re.compile("|".join([_INDEX, *map(re.escape, words)]))
    alike: dict[str, dict[Step, Spoil]] = defaultdict(dict)
    for spoil in of_steps:
        if (step := spoil.step) and spoil.rarity == COMMON:
            kind = spoil.clause.replace(step.label.phrase, "")
            # The very same slip wherever it can be made, or its like in formulas of one shape.
            like = particulars.sub("", f"{kind} {spoil.program.latex(step.node, step)}")
            for key in (kind, like):
                alike[key].setdefault(step, spoil)
    groups = dict.fromkeys(tuple(group.values()) for group in alike.values() if len(group) > 1)
    for first, *others in groups:
        places = listed([each.step.label.phrase for each in others if each.step])
        edits = [edit for each in (first, *others) for edit in each.edits]
        clause = f"{first.clause}, and likewise in {places}"
        yield Spoil(clause, COMMON, first.program, first.step, edits=edits)


def _of_data(program: Program) -> Iterator[Spoil]:
    """A datum that is wrong wherever it is used, alone or with all of its kind."""

    def spoil(clause: str, rarity: int, *givens: tuple[str, Restated]) -> Spoil:
        return Spoil(clause, rarity, program, givens=givens)

    yield spoil("$g$ is taken as 10 m/s²", COMMON, (GRAVITY, (GRAVITY, 0, 10)))
    data = {name: label for name, label in program.givens.items() if name != GRAVITY}
    alike = defaultdict(list)
    for name, label in data.items():
        for slip in quantity_slips.of_datum(label):
            misread = name, (name, slip.factor, slip.offset)
            yield spoil(slip.clause(label.phrase), slip.rarity, misread)
            alike[slip].append(misread)
    summed = [
        term.id
        for step in program.steps
        for node in filter(syntax.is_sum, ast.walk(step.node))
        for term in ast.iter_child_nodes(node)
        if isinstance(term, ast.Name)
    ]
    for name in (name for name in data if summed.count(name) > 1):
        yield spoil(f"{data[name].phrase} is left out", COMMON, (name, (name, 0, 0)))
    for slip, members in alike.items():
        if len(members) > 1:
            symbols = listed([f"${data[name].symbol}$" for name, _ in members])
            yield spoil(slip.clause(f"each of {symbols}"), slip.rarity, *members)
    for name, label in data.items():
        for other, its in data.items():
            if other != name and quantity_slips.are_alike(label, its):
                mistaken = name, (other, 1, 0)
                yield spoil(f"{its.phrase} is used in place of {label.phrase}", RARE, mistaken)
                if other > name:
                    clause = f"{label.phrase} and {its.phrase} change places"
                    yield spoil(
                        clause,
                        quantity_slips.rarity_of_mixing(label, its),
                        mistaken,
                        (other, (name, 1, 0)),
                    )


def _in_celsius(program: Program) -> Iterator[Spoil]:
    """A temperature that is found in °C throughout, and only then converted."""
    data = [name for name, label in program.givens.items() if label.unit == "°C"]
    givens = [(name, (name, 1, -ICE_POINT)) for name in data]
    for step in (step for step in program.steps if data and step.label.unit == "K"):
        converted = syntax.total([(step.node, True), (ast.Constant(ICE_POINT), True)])
        clause = f"{step.label.phrase} is worked out in °C, and only then turned into kelvin"
        yield Spoil(clause, COMMON, program, step, givens, [(step.statement, step.node, converted)])


def _of_uses(program: Program, step: Step) -> Iterator[formula_slips.Slip]:
    """A datum or an earlier step that is wrong in this step alone."""
    uses = defaultdict(list)
    for node in ast.walk(step.node):
        if isinstance(node, ast.Name) and node.id != GRAVITY:
            uses[node.id].append(node)
    for name, nodes in uses.items():
        for new, clause, rarity in _stand_ins(program, step, name):
            whole = step.node
            for node in nodes:
                whole = _replaced(whole, node, new)
                if len(nodes) > 1:
                    yield node, new, f"{clause} at one place in {step.label.phrase}", rarity
            yield step.node, whole, f"{clause} in {step.label.phrase}", rarity


def _stand_ins(program: Program, step: Step, name: str) -> Iterator[tuple[ast.expr, str, int]]:
    """What may be put into a step for a name: its value misread, or another of its kind."""
    if not (label := program.label(name, step)):
        return
    asked_in = [
        (later.label.unit, factor)
        for later in program.steps
        for source, _, factor in program.restated(later)
        if source.name == name and factor != 1 and later.label.unit
    ]
    is_datum = name in program.givens
    for slip in (
        quantity_slips.of_datum(label) if is_datum else quantity_slips.of_step(label, asked_in)
    ):
        scaled = syntax.product(
            [(ast.Name(name, ast.Load()), True), (ast.Constant(slip.factor), True)]
        )
        misread = syntax.total([(scaled, True), (ast.Constant(slip.offset), True)])
        yield misread, slip.clause(label.phrase), slip.rarity
    earlier = program.steps[: program.steps.index(step)]
    known = {each.name: each.label for each in earlier if not any(program.restated(each))}
    for other, its in (known | program.givens).items():
        if other != name and its.phrase != label.phrase and quantity_slips.are_alike(label, its):
            clause = f"{its.phrase} is used in place of {label.phrase}"
            yield ast.Name(other, ast.Load()), clause, quantity_slips.rarity_of_mixing(label, its)


def _of_loops(program: Program) -> Iterator[Spoil]:
    for place, statement in enumerate(program.statements):
        for loop in ast.walk(statement):
            if isinstance(loop, ast.For | ast.While) and syntax.is_iteration(loop):
                once = copy.copy(loop)
                once.body = [*loop.body, ast.Break()]
                clause = "the iteration stops one round after its first guess"
                yield Spoil(clause, COMMON, program, edits=[(place, loop, once)])


def _replaced(node: _Node, old: ast.AST, new: ast.AST) -> _Node:
    """A tree with one node replaced. Only the path to that node is copied."""
    if node is old:
        return new  # type: ignore[return-value]
    for name, value in ast.iter_fields(node):
        children = value if isinstance(value, list) else [value]
        for index, child in enumerate(children):
            if isinstance(child, ast.AST) and (changed := _replaced(child, old, new)) is not child:
                node = copy.copy(node)
                siblings = [*children[:index], changed, *children[index + 1 :]]
                setattr(node, name, siblings if isinstance(value, list) else changed)
                return node
    return node
