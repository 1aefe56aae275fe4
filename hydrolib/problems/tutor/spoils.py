"""A solution spoiled in one place at a time, in the ways that people do it."""

import ast
import copy
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from hydrolib.problems.tutor import formula_slips, quantity_slips, syntax
from hydrolib.problems.tutor.labels import Label
from hydrolib.problems.tutor.program import GRAVITY, Program, Step, compiled
from hydrolib.problems.tutor.quantity_slips import COMMON, RARE
from hydrolib.problems.tutor.solution import Restated, Version

__all__ = ["Spoil", "spoils"]


@dataclass(frozen=True, eq=False)
class Spoil:
    """One slip. ``clause`` says it after "if", and a lower ``rarity`` is the likelier.

    It changes the ``givens``, or puts ``new`` for the node ``old`` of a ``statement``.
    """

    clause: str
    rarity: int
    program: Program
    step: Step | None = None
    givens: tuple[tuple[str, Restated], ...] = ()
    statement: int | None = None
    old: ast.AST | None = None
    new: ast.AST | None = None

    @cached_property
    def version(self) -> Version:
        """The solution with this slip in it."""
        if self.statement is None:
            return Version(dict(self.givens))
        spoiled = _replaced(self.program.statements[self.statement], self.old, self.new)
        assert isinstance(spoiled, ast.stmt)
        return Version(dict(self.givens), code={self.statement: compiled(spoiled)})


@lru_cache(maxsize=256)
def spoils(program: Program) -> list[Spoil]:
    """Every spoiled version of a problem's solution."""
    found = [*_of_data(program), *_of_loops(program)]
    for step in program.steps:
        slips = [*formula_slips.of_step(program, step), *_of_uses(program, step)]
        found += [
            Spoil(clause, rarity, program, step, (), step.statement, old, new)
            for old, new, clause, rarity in slips
        ]
    return found


def _of_data(program: Program) -> Iterator[Spoil]:
    """A datum that is wrong wherever it is used, alone or with all of its kind."""
    yield Spoil("$g$ is taken as 10 m/s²", COMMON, program, givens=((GRAVITY, (GRAVITY, 0, 10)),))
    data = {name: label for name, label in program.givens.items() if name != GRAVITY}
    alike = defaultdict(list)
    for name, label in data.items():
        for slip in quantity_slips.of_datum(label):
            givens = ((name, (name, slip.factor, slip.offset)),)
            yield Spoil(slip.clause(label.phrase), slip.rarity, program, givens=givens)
            alike[slip.kind, slip.rarity].append((name, slip))
    for (_, rarity), members in alike.items():
        if len(members) > 1 and rarity == COMMON:
            symbols = [f"${data[name].symbol}$" for name, _ in members]
            each = f"each of {', '.join(symbols[:-1])} and {symbols[-1]}"
            givens_of_all = tuple((name, (name, s.factor, s.offset)) for name, s in members)
            yield Spoil(members[0][1].clause(each), rarity, program, givens=givens_of_all)
    for name, label in data.items():
        for other in (each for each in data if quantity_slips.are_alike(label, data[each])):
            if other != name:
                clause = f"{data[other].phrase} is used in place of {label.phrase}"
                yield Spoil(clause, RARE, program, givens=((name, (other, 1, 0)),))
            if other > name:
                clause = f"{label.phrase} and {data[other].phrase} change places"
                swapped = ((name, (other, 1, 0)), (other, (name, 1, 0)))
                yield Spoil(clause, COMMON, program, givens=swapped)


def _of_uses(program: Program, step: Step) -> Iterator[formula_slips.Slip]:
    """A datum or an earlier step that is wrong in this step alone."""
    uses = defaultdict(list)
    for node in ast.walk(step.node):
        if isinstance(node, ast.Name) and node.id != GRAVITY:
            uses[node.id].append(node)
    known = {each.name: each.label for each in program.steps[: program.steps.index(step)]}
    known |= program.givens
    for name, nodes in uses.items():
        if not (label := program.label(name, step)):
            continue
        converted = [
            (later.label.unit, factor)
            for later in program.steps
            for source, _, factor in program.restated(later)
            if source.name == name and factor != 1 and later.label.unit
        ]
        is_datum = name in program.givens
        slips = (
            quantity_slips.of_datum(label) if is_datum else quantity_slips.of_step(label, converted)
        )
        news = [
            (_affine(name, slip.factor, slip.offset), slip.clause(label.phrase), slip.rarity)
            for slip in slips
        ] + [
            (
                ast.Name(other, ast.Load()),
                f"{its.phrase} is used in place of {label.phrase}",
                _rarity(label, its),
            )
            for other, its in known.items()
            if other != name and quantity_slips.are_alike(label, its)
        ]
        for new, clause, rarity in news:
            where = f"{clause} in {step.label.phrase}"
            whole = step.node
            for node in nodes:
                whole = _replaced(whole, node, new)  # type: ignore[assignment]
                if len(nodes) > 1:
                    yield node, new, f"{clause} at one place in {step.label.phrase}", rarity
            yield step.node, whole, where, rarity


def _rarity(label: Label, other: Label) -> int:
    """Two velocities are sooner mixed up than a length and a height."""
    return COMMON if quantity_slips.are_akin(label, other) else RARE


def _of_loops(program: Program) -> Iterator[Spoil]:
    for place, statement in enumerate(program.statements):
        for loop in ast.walk(statement):
            is_counted = isinstance(loop, ast.For) and "range" in ast.unparse(loop.iter)
            if isinstance(loop, ast.For | ast.While) and (
                is_counted or isinstance(loop, ast.While)
            ):
                once = copy.copy(loop)
                once.body = [*loop.body, ast.Break()]
                clause = "the iteration stops a round after its first guess"
                yield Spoil(clause, COMMON, program, statement=place, old=loop, new=once)


def _affine(name: str, factor: float, offset: float) -> ast.expr:
    scaled = syntax.product([(ast.Name(name, ast.Load()), True), (ast.Constant(factor), True)])
    return syntax.total([(scaled, True), (ast.Constant(offset), True)]) if offset else scaled


def _replaced(node: ast.AST, old: ast.AST | None, new: ast.AST | None) -> ast.AST:
    """A tree with one node replaced. Only the path to that node is copied."""
    if node is old:
        assert new
        return new
    for name, value in ast.iter_fields(node):
        children = value if isinstance(value, list) else [value]
        changed = [_replaced(c, old, new) if isinstance(c, ast.AST) else c for c in children]
        if any(a is not b for a, b in zip(changed, children, strict=True)):
            node = copy.copy(node)
            setattr(node, name, changed if isinstance(value, list) else changed[0])
            break
    return node
