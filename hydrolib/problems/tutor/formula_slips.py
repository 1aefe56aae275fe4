"""The ways in which a formula is miswritten: terms, signs, factors, brackets, powers, functions."""

import ast
import math
from collections.abc import Iterator
from typing import TypeAlias

from hydrolib.problems._si import from_si, si_symbol
from hydrolib.problems.tutor import syntax
from hydrolib.problems.tutor.program import Program, Step
from hydrolib.problems.tutor.quantity_slips import COMMON, RARE

__all__ = ["Slip", "conversion", "of_step"]

# A node, what stands in its place, the clause that says so, and its rarity.
Slip: TypeAlias = tuple[ast.AST, ast.AST, str, int]

_MISTAKEN_FOR = {
    "sin": ("cos", "tan"),
    "cos": ("sin",),
    "tan": ("sin",),
    "log": ("log10",),
    "log10": ("log",),
    "ceil": ("floor",),
    "min": ("max",),
    "max": ("min",),
}
_FUNCTIONS = {
    "sin": "the sine",
    "cos": "the cosine",
    "tan": "the tangent",
    "log": "the natural logarithm",
    "log10": "the logarithm to base 10",
    "ceil": "the next size up",
    "floor": "the next size down",
    "min": "the smaller",
    "max": "the larger",
}


def conversion(node: ast.expr, unit: str | None) -> ast.expr | None:
    """The formula in SI, if all that the node does besides is to convert it to ``unit``."""
    if unit and isinstance(node, ast.BinOp) and syntax.is_product(node):
        factor = from_si(1.0, unit) if isinstance(node.op, ast.Mult) else 1 / from_si(1.0, unit)
        by = getattr(node.right, "value", None)
        if isinstance(by, int | float) and by != 1 and math.isclose(by, factor):
            return node.left
    return None


def of_step(program: Program, step: Step) -> Iterator[Slip]:
    """Each slip that can be made in one step's formula."""
    formula, unit = step.node, step.label.unit
    if unit and (in_si := conversion(formula, unit)):
        assert isinstance(formula, ast.BinOp)
        where = step.label.phrase
        left = f"left in {si_symbol(unit)}, not given" if si_symbol(unit) else "not given"
        yield formula, in_si, f"{where} is {left} in {unit}", COMMON
        inverse = ast.Div() if isinstance(formula.op, ast.Mult) else ast.Mult()
        wrong_way = ast.BinOp(in_si, inverse, formula.right)
        yield formula, wrong_way, f"{where} is converted to {unit} the wrong way", RARE
        formula = in_si
    yield from _Spoiler(program, step).within(formula)


class _Spoiler:
    def __init__(self, program: Program, step: Step) -> None:
        self._program, self._step, self._where = program, step, step.label.phrase

    def within(self, node: ast.expr) -> Iterator[Slip]:
        children = [child for child in ast.iter_child_nodes(node) if isinstance(child, ast.expr)]
        if syntax.is_sum(node) or isinstance(getattr(node, "op", None), ast.USub):
            yield from self._of_sum(node)
            children = [term for term, _ in syntax.terms(node)]
        elif syntax.is_product(node):
            yield from self._of_product(node)
            children = [factor for factor, _ in syntax.factors(node)]
        elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            yield from self._of_power(node)
        elif isinstance(node, ast.Call):
            yield from self._of_call(node)
        elif isinstance(node, ast.Subscript):
            children = [node.value]
        for child in children:
            yield from self.within(child)

    def _shown(self, node: ast.expr) -> str:
        latex = self._program.latex(node, self._step, inline=True)
        return f"${latex}$" if latex else "one piece"

    def _written_out(self, node: ast.expr) -> ast.expr:
        """An earlier step's formula for its name, as a student may write it in one line."""
        if isinstance(node, ast.Name) and not self._step.repeats:
            steps = self._program.setting(node.id, self._step.statement)
            return steps[0].node if len(steps) == 1 and not steps[0].repeats else node
        return node

    def _of_sum(self, node: ast.expr) -> Iterator[Slip]:
        terms = list(syntax.terms(node))
        for index, (term, is_added) in enumerate(terms):
            before, after = terms[:index], terms[index + 1 :]
            named = f"the term {self._shown(term)}" if len(terms) > 1 else self._shown(term)
            flipped = syntax.total([*before, (term, not is_added), *after])
            rarity = RARE if index == 0 and is_added else COMMON
            yield node, flipped, f"{named} has the wrong sign in {self._where}", rarity
            if len(terms) > 1:
                lost = syntax.total(before + after)
                yield node, lost, f"{named} is left out of {self._where}", COMMON
                twice = syntax.total([*terms, (term, is_added)])
                yield node, twice, f"{named} is counted twice in {self._where}", RARE
        match terms:
            case [(ast.BinOp(a, ast.Pow(), power), a_sign), (ast.BinOp(b, ast.Pow()), b_sign)]:
                joint = ast.BinOp(syntax.total([(a, a_sign), (b, b_sign)]), ast.Pow(), power)
                clause = f"{self._shown(joint)} stands for {self._shown(node)} in {self._where}"
                yield node, joint, clause, COMMON
        if [is_added for _, is_added in terms] == [True, False]:
            reversed_ = ast.UnaryOp(ast.USub(), node)
            clause = f"{self._shown(node)} is subtracted the wrong way round in {self._where}"
            yield node, reversed_, clause, COMMON

    def _of_product(self, node: ast.expr) -> Iterator[Slip]:
        factors, where = list(syntax.factors(node)), self._where
        for index, (factor, multiplies) in enumerate(factors):
            before, after, shown = factors[:index], factors[index + 1 :], self._shown(factor)
            if getattr(factor, "value", None) == 1:
                continue
            named = f"the factor {shown}" if multiplies else f"the division by {shown}"
            rarity = COMMON if _is_plain(factor) else RARE
            yield node, syntax.product(before + after), f"{named} is left out of {where}", rarity
            does, should = ("divides", "multiply") if multiplies else ("multiplies", "divide")
            moved = syntax.product([*before, (factor, not multiplies), *after])
            yield node, moved, f"{shown} {does} in {where}, where it should {should}", RARE
            unbracketed = f"{shown} has lost its brackets in {where}"
            if not multiplies and syntax.is_product(factor):
                (first, _), *rest = syntax.factors(factor)
                opened = syntax.product([*before, (first, False), *rest, *after])
                yield (
                    node,
                    opened,
                    f"{unbracketed}, so that only {self._shown(first)} divides",
                    COMMON,
                )
            if syntax.is_sum(bracket := self._written_out(factor)):
                unbracketed = f"{self._shown(bracket)} has no brackets round it in {where}"
                (first, sign), *middle, (last, last_sign) = syntax.terms(bracket)
                head = syntax.product([*before, (first, multiplies)])
                tail = syntax.product([(last, True), *after])
                yield (
                    node,
                    syntax.total([(head, sign), *middle, (tail, last_sign)]),
                    unbracketed,
                    RARE,
                )
            if multiplies and after and not after[0][1]:
                ratio = syntax.product([(factor, True), after[0]])
                turned = syntax.product([*before, (after[0][0], True), (factor, False), *after[1:]])
                yield node, turned, f"{self._shown(ratio)} is upside down in {where}", COMMON
        if len(factors) > 2 and not all(multiplies for _, multiplies in factors):
            inverse = syntax.product([(node, False)])
            yield node, inverse, f"{self._shown(node)} is upside down in {where}", RARE

    def _of_power(self, node: ast.BinOp) -> Iterator[Slip]:
        base, power, where = node.left, getattr(node.right, "value", None), self._where
        shown = self._shown(base)
        if power == 2:
            yield node, base, f"{shown} is not squared in {where}", COMMON
        else:
            yield node, base, f"the power is left out of {self._shown(node)} in {where}", RARE
        others: list[tuple[ast.expr, int]] = [(syntax.product([(node.right, False)]), RARE)]
        if isinstance(power, int):
            near = {power + 1, power - 1, 2} - {power, 1}
            others = [(ast.Constant(other), COMMON if other < power else RARE) for other in near]
        elif syntax.is_product(node.right):
            others.append((ast.Constant(0.5), RARE))
        elif isinstance(power, float) and power != 0.5:
            others = [(ast.Constant(round(1 / power, 6)), RARE), (ast.Constant(0.5), RARE)]
        for other, rarity in others:
            wrong = ast.BinOp(base, ast.Pow(), other)
            yield (
                node,
                wrong,
                f"{self._shown(wrong)} stands for {self._shown(node)} in {where}",
                rarity,
            )
        if isinstance(power, float) and 0 < power < 1 and (1 / power).is_integer():
            fraction = [(ast.Constant(1), True), (ast.Constant(int(1 / power)), False)]
        else:
            fraction = list(syntax.factors(node.right))  # type: ignore[arg-type]
        if len(fraction) > 1:
            raised = ast.BinOp(base, ast.Pow(), fraction[0][0])
            exponent = self._shown(syntax.product(fraction))
            clause = f"the exponent {exponent} has no brackets round it in {where}"
            yield node, syntax.product([(raised, True), *fraction[1:]]), clause, COMMON
        if syntax.is_sum(base):
            apart = [(ast.BinOp(t, ast.Pow(), node.right), sign) for t, sign in syntax.terms(base)]
            wrong_sum = syntax.total(apart)
            clause = f"{self._shown(wrong_sum)} stands for {self._shown(node)} in {where}"
            yield node, wrong_sum, clause, COMMON

    def _of_call(self, node: ast.Call) -> Iterator[Slip]:
        name, where = syntax.called(node), self._where
        if name == "sqrt" and node.args:
            yield node, node.args[0], f"the square root is left out of {where}", COMMON
        if name in ("abs", "radians") and node.args:
            slip = {
                "abs": "the absolute value is not taken",
                "radians": "the angle is left in degrees",
            }[name]
            yield node, node.args[0], f"{slip} in {where}", COMMON
        for other in _MISTAKEN_FOR.get(name, ()):
            function = (
                ast.Attribute(node.func.value, other, ast.Load())
                if isinstance(node.func, ast.Attribute)
                else ast.Name(other, ast.Load())
            )
            clause = f"{_FUNCTIONS[other]} is taken in place of {_FUNCTIONS[name]} in {where}"
            yield node, ast.Call(function, node.args, node.keywords), clause, COMMON


def _is_plain(factor: ast.expr) -> bool:
    """A constant or a single symbol is sooner lost than a whole bracket."""
    return isinstance(factor, ast.Constant | ast.Name)
