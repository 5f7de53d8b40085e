"""The problems that a reduction may start from."""

from typing import Any

from ....errors import InputError
from .graph_problems import DOMINATING_SET, VERTEX_COVER
from .matching import MATCHING
from .satisfiability import SATISFIABILITY
from .set_cover import SET_COVER
from .source import Source

SOURCES: dict[str, Source] = {
    source.name: source
    for source in (MATCHING, SATISFIABILITY, VERTEX_COVER, DOMINATING_SET, SET_COVER)
}


def find_source(name: str) -> Source:
    if name not in SOURCES:
        raise InputError(f"there is no source {name!r}; choose from {', '.join(SOURCES)}")
    return SOURCES[name]


def source_of(instance: Any) -> Source:
    for source in SOURCES.values():
        if isinstance(instance, source.kind):
            return source
    raise InputError(f"expected an instance of a source problem, not {type(instance).__name__}")
