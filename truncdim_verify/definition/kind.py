"""A definition with its names, and the way to run it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .defining import Form, Outline


@dataclass(frozen=True)
class Kind:
    """`name` is for `--parameter`, and `symbol` for a claim. A user's name has a colon."""

    name: str
    symbol: str
    adjective: str
    outline: Outline = field(compare=False)
    evaluate: Callable[..., Any] = field(compare=False, repr=False)
    """That of the definition. A user's is called in a worker."""
    role: str | None = None
    """The role of the workers in which a user's code may run. It differs for each definition."""

    def __reduce__(self) -> tuple[Any, ...]:
        own = self.name, self.symbol, self.adjective, self.outline, self.evaluate, self.role
        return (_built_in, (self.name,)) if self.is_built_in else (Kind, own)

    @property
    def is_built_in(self) -> bool:
        return self.role is None

    @property
    def form(self) -> Form:
        return self.outline.form

    @property
    def has_table(self) -> bool:
        return self.form in (Form.DISTANCES, Form.GEODESICS)

    @property
    def has_vertices(self) -> bool:
        return self.outline.items != "edges"

    @property
    def has_edges(self) -> bool:
        return self.outline.items != "vertices"


def _built_in(name: str) -> Kind:
    from .built_in import KINDS

    return KINDS[name]
