"""The steps of a refutation, put in order however many threads made them."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from ..compiling import Array
from .descent import COUNT, CROWD, LAST, PAIR, TAKE, WEAK

Step = list[Any]
"""A line of a certificate."""
Proof: TypeAlias = list["Step | Array | Part"]
"""Steps, logs of the inner loop, and the proofs of other nodes."""

_NAMES = {WEAK: "weak", PAIR: "pair", CROWD: "crowd", COUNT: "count", LAST: "last"}


class Part:
    """The place of a node's proof, to be filled when the node's turn comes."""

    def __init__(self) -> None:
        self.proof: Proof = []

    def steps(self, vertex_of: list[int]) -> Iterator[Step]:
        waiting: Proof = [self]
        while waiting:
            item = waiting.pop()
            if isinstance(item, Part):
                waiting += reversed(item.proof)
            elif isinstance(item, list):
                yield item
            else:
                for kind, first, second in item.tolist():
                    if kind == TAKE:
                        yield ["take", vertex_of[first]]
                    else:
                        yield [_NAMES[kind], *([first, second] if kind in (PAIR, LAST) else [])]
