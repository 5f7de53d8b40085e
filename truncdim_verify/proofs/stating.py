"""How a certificate says which parameter it is about."""

from collections.abc import Callable
from typing import Any

from ..definition import Parameter
from ..definition.table import Entries
from .checkers.rule_reader import NAMED


def definition_keys(parameter: Parameter, entries: Callable[[], Entries]) -> dict[str, Any]:
    """The table, unless the checker knows the parameter by its name, as earlier ones do."""
    if parameter.name in NAMED:
        return {}
    outline = parameter.kind.outline
    return {"table": entries().to_json(outline.items, outline.pairs)}
