"""What kind of thing an expression is: a condition, a parameter's value, or something else."""

import ast

from ....definition import Parameter
from .vocabulary import VALUE_NAMES, built_in

_OF_CONDITIONS = "all", "any", "implies"


def mark_as_users(call: ast.Call, parameter: Parameter | None) -> None:
    """The user's name wins over a built-in one. Of a function's result, nothing is known."""
    vars(call)["users"] = parameter


def value_asked(node: ast.AST) -> Parameter | None:
    """The parameter, if it is a call such as `dim(G, 2)`."""
    if not isinstance(node, ast.Call):
        return None
    asked: Parameter | None = vars(node).get("users", VALUE_NAMES.get(getattr(node.func, "id", "")))
    return asked


def word_called(node: ast.AST) -> str:
    """The name of the built-in function that it calls, if it does."""
    is_built_in = isinstance(node, ast.Call) and "users" not in vars(node)
    return getattr(getattr(node, "func", None), "id", "") if is_built_in else ""


def is_condition(node: ast.expr) -> bool | None:
    """None where only evaluating can tell, as for a user's function."""
    if choices := _choices(node):
        kinds = set(map(is_condition, choices)) - {None}
        return all(kinds) if kinds else None
    match node:
        case ast.Compare() | ast.BoolOp() | ast.UnaryOp(op=ast.Not()) | ast.Constant(value=bool()):
            return True
        case ast.Call(func=ast.Name(id=name)) if not value_asked(node):
            if name not in built_in() or "users" in vars(node):
                return None
            return name in _OF_CONDITIONS or built_in()[name].signature.return_annotation is bool
    return False


def mixed_choice(node: ast.expr) -> bool:
    """Whether it gives a condition in some cases, and a number in others."""
    choices = _choices(node)
    return {False, True} <= set(map(is_condition, choices)) or any(map(mixed_choice, choices))


def _choices(node: ast.expr) -> list[ast.expr]:
    """The parts of which one is its value, if it only chooses."""
    match node:
        case ast.IfExp(body=then, orelse=otherwise):
            return [then, otherwise]
        case ast.Call(ast.Name("min" | "max"), arguments) if "users" not in vars(node):
            return [item for argument in arguments for item in _items(argument)]
    return []


def _items(node: ast.expr) -> list[ast.expr]:
    match node:
        case ast.List(elts=items) | ast.Tuple(elts=items) | ast.Set(elts=items):
            return items
        case ast.GeneratorExp(elt=item) | ast.ListComp(elt=item):
            return [item]
    return [node]
