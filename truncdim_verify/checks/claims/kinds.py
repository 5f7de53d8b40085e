"""Whether an expression is a condition. A claim is one, and a table or a formula is not."""

import ast

from .vocabulary import VALUE_NAMES, built_in

_OF_CONDITIONS = "all", "any", "implies"


def mark_as_users(call: ast.Call) -> None:
    """Nothing is known of its result, even if a built-in function has the same name."""
    vars(call)["is_users"] = True


def is_condition(node: ast.expr) -> bool | None:
    """None where only evaluating can tell, as for a user's function."""
    if choices := _choices(node):
        kinds = set(map(is_condition, choices)) - {None}
        return all(kinds) if kinds else None
    match node:
        case ast.Compare() | ast.BoolOp() | ast.UnaryOp(op=ast.Not()) | ast.Constant(value=bool()):
            return True
        case ast.Call() if "is_users" in vars(node):
            return None
        case ast.Call(func=ast.Name(id=name)) if name not in VALUE_NAMES:
            if name not in built_in():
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
        case ast.Call(ast.Name("min" | "max"), arguments) if "is_users" not in vars(node):
            return [item for argument in arguments for item in _items(argument)]
    return []


def _items(node: ast.expr) -> list[ast.expr]:
    match node:
        case ast.List(elts=items) | ast.Tuple(elts=items) | ast.Set(elts=items):
            return items
        case ast.GeneratorExp(elt=item) | ast.ListComp(elt=item):
            return [item]
    return [node]
