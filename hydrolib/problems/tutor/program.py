"""A worked solution as a list of labelled steps, ready to be run in altered forms.

In its syntax tree each datum and g is a plain name, such as "data1.Q" and "9.81", and each step's
value passes through a hook. So a run can change any of them with nothing compiled again.
"""

import ast
import io
import re
import tokenize
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from types import CodeType

from hydrolib.problems.tutor import labels, syntax, typeset
from hydrolib.problems.tutor.labels import Label

__all__ = ["GRAVITY", "HOOK", "SIZED", "Program", "Step", "compiled", "program"]

GRAVITY, HOOK, SIZED = "9.81", "<step>", "<sized>"
# These take a size, which a spoiled datum can make too great for any memory.
_TAKE_A_SIZE = ("range", "arange", "linspace", "zeros", "ones", "empty", "full")


@dataclass(frozen=True, eq=False)
class Step:
    """One value that the solution names or returns.

    ``statement`` is the place of the top-level statement that holds it, and ``call`` its hook.
    ``repeats`` says that it stands in a loop or a function.
    """

    name: str
    label: Label
    statement: int
    call: ast.Call
    repeats: bool

    @property
    def node(self) -> ast.expr:
        """The formula."""
        return self.call.args[1]


class Program:
    """The solution ``code`` of the problem whose data have these labels, by name."""

    def __init__(self, code: str, data: Mapping[str, Label]) -> None:
        self.lines = code.splitlines()
        self.givens = {**data, GRAVITY: Label("", "g")}
        self.steps: list[Step] = []
        self.comments = _comments(code)
        self.statements = _NamesForGivens(self.givens).visit(ast.parse(code)).body
        for place, statement in enumerate(self.statements):
            self._add_hooks(statement, place, "", repeats=False)
        self.compiled = [compiled(statement) for statement in self.statements]
        self._slices: dict[object, list[int]] = {}
        self._writes = [syntax.writes(statement) for statement in self.statements]
        self.iterations = {
            place
            for place, each in enumerate(self.statements)
            if any(map(syntax.is_iteration, ast.walk(each)))
        }
        # Every variant shows the same formulas.
        self.latex = cache(self._latex)
        self._leading: dict[Step, list[Step]] = {}

    def needed_for(self, *names: str, given: frozenset[int] = frozenset()) -> list[int]:
        """The places of the statements that lead to these variables, from those ``given`` on."""
        if (key := (names, given)) not in self._slices:
            self._slices[key] = syntax.needed(self.statements, set(names), given)
        return self._slices[key]

    def leading_to(self, step: Step) -> list[Step]:
        """The steps on which one depends, in order."""
        if step not in self._leading:
            earlier = self.statements[: step.statement + 1]
            places = syntax.needed(earlier, self._writes[step.statement])
            before = self.steps[: self.steps.index(step)]
            self._leading[step] = [each for each in before if each.statement in places]
        return self._leading[step]

    def setting(self, name: str, before: int | None = None) -> list[Step]:
        """The steps that give a variable its last value, before a statement or at the end."""
        for place in reversed(range(len(self.statements) if before is None else before)):
            if name in self._writes[place]:
                return [s for s in self.steps if s.statement == place and s.name == name]
        return []

    def restated(self, step: Step) -> Iterator[tuple[Step, int | None, float]]:
        """The steps that this one only lists or converts: each with its index, and the factor."""
        is_list = isinstance(step.node, ast.List | ast.Tuple)
        for index, item in enumerate(getattr(step.node, "elts", [step.node])):
            match item:
                case ast.Name(name) | ast.Call(ast.Name("float" | "round"), [ast.Name(name), *_]):
                    factor = 1.0
                case ast.BinOp(ast.Name(name), ast.Mult(), ast.Constant(int() | float() as by)) | (
                    ast.BinOp(ast.Constant(int() | float() as by), ast.Mult(), ast.Name(name))
                ) if by:
                    factor = float(by)
                case ast.BinOp(ast.Name(name), ast.Div(), ast.Constant(int() | float() as by)):
                    factor = 1 / by
                case _:
                    continue
            for source in () if step.repeats else self.setting(name, step.statement):
                yield source, index if is_list else None, factor

    def without_formula(self, step: Step) -> CodeType | None:
        """A statement that is this step alone, with its value left to the hook."""
        statement = self.statements[step.statement]
        if isinstance(statement, ast.Assign) and statement.value is step.call:
            hook = _hook(self.steps.index(step), ast.Constant(None))
            return compiled(ast.Assign(statement.targets, hook))
        return None

    def label(self, name: str, at: Step) -> Label | None:
        """What a name stands for in a step's formula, unless it is a function's argument."""
        if name in self.givens:
            return self.givens[name]
        statement = self.statements[at.statement]
        own = [
            s for s in self.steps if s.statement == at.statement and s.name == name and s.repeats
        ]
        if own or name in (node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)):
            return own[0].label if own else None
        found = self.setting(name, at.statement) or self.setting(name)
        return found[0].label if found else None

    def _latex(self, node: ast.expr, at: Step, *, inline: bool = False) -> str:
        """A piece of a step's formula, in symbols."""

        def symbol(leaf: ast.expr) -> str:
            match leaf:
                case ast.Name(name):
                    label = self.label(name, at)
                    return label.symbol if label else labels.symbol_of(name)
                case ast.Attribute(_, name):
                    return labels.symbol_of(name)
                case ast.Subscript(ast.Name() as whole, ast.Constant(int(index))):
                    return f"{{{symbol(whole)}}}_{{{index + 1}}}"
                case ast.Subscript(ast.Name() as whole, ast.Constant(str(key)) | ast.Name(key)):
                    return f"{{{symbol(whole)}}}_{{{labels.symbol_of(key)}}}"
            return ""

        return typeset.formula(node, symbol, inline=inline)

    def _add_hooks(self, node: ast.AST, place: int, function: str, repeats: bool) -> None:
        if isinstance(node, ast.For | ast.While):
            # A loop with no step in it must still be counted.
            node.body.insert(0, ast.Expr(_hook(-1, ast.Constant(None))))
        function = node.name if isinstance(node, ast.FunctionDef) else function
        repeats = repeats or isinstance(node, ast.For | ast.While | ast.FunctionDef)

        def step(
            name: str, value: ast.expr, statement: ast.stmt, is_shared: bool = False
        ) -> ast.Call:
            label = labels.of_step(name, self._comment(statement))
            if is_shared:
                label = replace(label, symbol=labels.symbol_of(name))
            if isinstance(value, ast.Name) and value.id in self.givens and not label.is_written:
                label = replace(self.givens[value.id], unit=None, is_written=False)
            call = _hook(len(self.steps), value)
            self.steps.append(Step(name, label, place, call, repeats))
            return call

        match node:
            case ast.Assign([ast.Name(name) | ast.Subscript(ast.Name(name)), *_], value):
                node.value = step(name, value, node)
            case ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                node.value = step(name, value, node)
            case ast.Return(ast.expr() as value):
                node.value = step(function, value, node)
            case ast.AugAssign(ast.Name(name), _, value):
                node.value = step(f"change of {name}", value, node)
            case ast.Assign([ast.Tuple(targets)], value) if all(
                isinstance(target, ast.Name) for target in targets
            ):
                names = [getattr(target, "id", "") for target in targets]
                items = getattr(value, "elts", None) or [ast.Name(n, ast.Load()) for n in names]
                hooks = [step(n, item, node, True) for n, item in zip(names, items, strict=False)]
                hooked = ast.Tuple(list(hooks), ast.Load())
                node.value = hooked if hasattr(value, "elts") else _unpacking(names, hooked, value)
            case ast.If(test):
                # A student may keep to the right branch after an error, or take the other.
                label = Label("test for the case", r"\text{case}")
                node.test = _hook(len(self.steps), test)
                self.steps.append(Step("", label, place, node.test, repeats))
                for branch in (*node.body, *node.orelse):
                    self._add_hooks(branch, place, function, repeats)
            case _:
                for child in ast.iter_child_nodes(node):
                    self._add_hooks(child, place, function, repeats)

    def _comment(self, statement: ast.stmt) -> str:
        rows = range(statement.lineno, (statement.end_lineno or statement.lineno) + 1)
        return next((self.comments[row] for row in reversed(rows) if row in self.comments), "")


@lru_cache(maxsize=256)
def program(code: str, data: tuple[tuple[str, Label], ...]) -> Program:
    """The program of a problem, which all its variants share."""
    return Program(code, dict(data))


def compiled(statement: ast.stmt) -> CodeType:
    """One statement, ready to run."""
    return compile(ast.fix_missing_locations(ast.Module([statement], [])), "solution", "exec")


def _hook(index: int, value: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(HOOK, ast.Load()), [ast.Constant(index), value], [])


def _unpacking(names: list[str], hooked: ast.expr, value: ast.expr) -> ast.expr:
    """``(lambda a, b: (hook(a), hook(b)))(*value)``"""
    arguments = ast.arguments([], [ast.arg(name) for name in names], None, [], [], None, [])
    return ast.Call(ast.Lambda(arguments, hooked), [ast.Starred(value, ast.Load())], [])


def _comments(code: str) -> dict[int, str]:
    tokens = tokenize.generate_tokens(io.StringIO(code).readline)
    return {
        token.start[0]: token.string.lstrip("# ").strip()
        for token in tokens
        if token.type == tokenize.COMMENT and not re.match(r"# *(fmt|noqa|type):?", token.string)
    }


class _NamesForGivens(ast.NodeTransformer):
    def __init__(self, givens: Mapping[str, Label]) -> None:
        self._givens = givens

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        return self._named(node) or self.generic_visit(node)

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        return self._named(node) or node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if syntax.called(node) in _TAKE_A_SIZE:
            node.func = ast.Call(ast.Name(SIZED, ast.Load()), [node.func], [])
        return node

    def _named(self, node: ast.expr) -> ast.expr | None:
        name = ast.unparse(node)
        return ast.copy_location(ast.Name(name, ast.Load()), node) if name in self._givens else None
