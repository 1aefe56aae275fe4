"""What a solution's statements read and write, and a formula as its terms and factors."""

import ast
from collections.abc import Collection, Iterator, Sequence
from functools import reduce

__all__ = [
    "Signed",
    "called",
    "factors",
    "inputs",
    "is_iteration",
    "is_product",
    "is_sum",
    "needed",
    "product",
    "terms",
    "total",
    "writes",
]

# A term and whether it is added, or a factor and whether it multiplies.
Signed = tuple[ast.expr, bool]

_SCOPES = (ast.FunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def needed(
    statements: Sequence[ast.stmt], names: set[str], given: Collection[int] = ()
) -> list[int]:
    """The places of the statements on which the last values of these names depend.

    The statements at the places ``given`` are taken to read nothing.
    """
    functions = {each.name: each for each in statements if isinstance(each, ast.FunctionDef)}
    wanted, found = {*names, "*"}, []
    for place in reversed(range(len(statements))):
        statement = statements[place]
        reads, changes = _free(statement), writes(statement)
        # A function reads and changes its variables when it is called.
        visited: set[str] = set()
        while callees := (reads & functions.keys()) - visited:
            visited |= callees
            for name in callees:
                reads |= _free(functions[name])
                changes |= _changed_in_place(functions[name]) & _free(functions[name])
        if changes & wanted:
            found.append(place)
            if isinstance(statement, ast.Assign | ast.Import | ast.ImportFrom):
                wanted -= _bound(statement) - {"*"}
            wanted |= set() if place in given else reads
    return found[::-1]


def inputs(statements: Sequence[ast.stmt]) -> set[str]:
    """The names that the statements read before they set them."""
    found: set[str] = set()
    set_so_far: set[str] = set()
    everything = set().union(*map(_bound, statements))
    for statement in statements:
        if isinstance(statement, ast.Assign | ast.AugAssign | ast.Expr):
            found |= _free(statement) - set_so_far
        else:  # A block may set a name and then read it, and a function reads it later.
            found |= _free(statement) - everything
        set_so_far |= _bound(statement)
    return found


def writes(statement: ast.stmt) -> set[str]:
    """The names that a statement binds, or whose objects it may change."""
    if isinstance(statement, ast.FunctionDef):
        return {statement.name}
    return _bound(statement) | _changed_in_place(statement)


def _bound(node: ast.AST) -> set[str]:
    match node:
        case (
            ast.Name(name, ast.Store()) | ast.arg(name) | ast.FunctionDef(name) | ast.ClassDef(name)
        ):
            return {name}
        case ast.alias(name, alias):
            return {alias or name.partition(".")[0]}
    children = () if isinstance(node, _SCOPES) else ast.iter_child_nodes(node)
    return set().union(*map(_bound, children))


def _free(node: ast.AST) -> set[str]:
    match node:
        case ast.Name(name, context):
            return {name} if isinstance(context, ast.Load) else set()
        case ast.AugAssign(ast.Name(name), _, value):
            return {name} | _free(value)
    children = list(ast.iter_child_nodes(node))
    names = set().union(*map(_free, children))
    if isinstance(node, _SCOPES):
        names -= set().union(*map(_bound, children))
        # A comprehension's first sequence and a default are read outside it.
        outer = [each.iter for each in getattr(node, "generators", [])[:1]]
        outer += getattr(getattr(node, "args", None), "defaults", [])
        names = names.union(*map(_free, outer))
    return names


def _changed_in_place(statement: ast.stmt) -> set[str]:
    found = set()
    for node in ast.walk(statement):
        match node:
            case (
                ast.Subscript(ast.Name(name), _, ast.Store())
                | ast.Attribute(ast.Name(name), _, ast.Store())
                | ast.Expr(ast.Call(ast.Attribute(ast.Name(name))))
            ):
                found.add(name)
    return found


def called(node: ast.AST) -> str:
    """The bare name of the function that a node calls, such as "sqrt", or nothing."""
    match node:
        case ast.Call(ast.Name(name) | ast.Attribute(_, name)):
            return name
    return ""


def is_iteration(node: ast.AST) -> bool:
    """Whether the node goes round until something settles, and not through a list of cases."""
    is_counted = isinstance(node, ast.For) and "range" in ast.unparse(node.iter)
    return is_counted or isinstance(node, ast.While)


def is_sum(node: ast.AST) -> bool:
    """Whether the node adds or subtracts."""
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def is_product(node: ast.AST) -> bool:
    """Whether the node multiplies or divides."""
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div)


def terms(node: ast.expr) -> Iterator[Signed]:
    """The terms of a sum as it is written. A bracket is one term."""
    if isinstance(node, ast.BinOp) and is_sum(node):
        yield from terms(node.left)
        yield node.right, isinstance(node.op, ast.Add)
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield node.operand, False
    else:
        yield node, True


def factors(node: ast.expr) -> Iterator[Signed]:
    """The factors of a product as it is written. A bracket is one factor."""
    if isinstance(node, ast.BinOp) and is_product(node):
        yield from factors(node.left)
        yield node.right, isinstance(node.op, ast.Mult)
    else:
        yield node, True


def total(signed: Sequence[Signed]) -> ast.expr:
    """The sum of some terms."""
    (first, is_added), *rest = signed
    start = first if is_added else ast.UnaryOp(ast.USub(), first)
    return reduce(lambda a, b: ast.BinOp(a, ast.Add() if b[1] else ast.Sub(), b[0]), rest, start)


def product(signed: Sequence[Signed]) -> ast.expr:
    """The product of some factors."""
    (first, multiplies), *rest = signed
    start = first if multiplies else ast.BinOp(ast.Constant(1), ast.Div(), first)
    return reduce(lambda a, b: ast.BinOp(a, ast.Mult() if b[1] else ast.Div(), b[0]), rest, start)
