"""The state of a part (a vertex with some of its children's subtrees), and its transitions.

Distances are from the part's top vertex. Sets of distances are bit masks. docs/dp.md proves
each rule.
"""

from typing import NamedTuple


class State(NamedTuple):
    nearest: int
    """The distance to the part's nearest sensor, capped at k + 1. Smaller is better."""
    exposed: int
    """Depths of vertices that no sensor of their own branch reaches; 0 if the top is no sensor."""
    mirrored: int
    """Distances at which an outside vertex that only this part reaches would collide inside."""
    need: int
    """An outside sensor must be this near to break a collision; k + 1 if there is none."""
    holes: int
    """How many vertices are beyond every sensor's reach."""


class Rules:
    """The transitions for one range k, with at most `max_holes` vertices left unreached."""

    def __init__(self, k: int, max_holes: int) -> None:
        self.k = k
        self.max_holes = max_holes
        self.no_need = k + 1
        self.sensor = State(0, 0, 0, self.no_need, 0)
        self.no_sensor = State(k + 1, 1, 0, self.no_need, 0)

    def far(self, distances: int, nearest: int) -> int:
        """The distances that a sensor `nearest` away, on another branch, does not reach."""
        reached = self.k + 1 - nearest
        return distances >> reached << reached

    def lift(self, state: State) -> State | None:
        """A finished subtree as its parent sees it, the parent itself left out."""
        k = self.k
        nearest, exposed, mirrored, need, holes = state
        unreached = self.far(exposed, nearest)
        if unreached >> k:
            holes += 1
            unreached ^= 1 << k
        if need == 0 or holes > self.max_holes:
            return None
        return State(
            min(nearest + 1, k + 1),
            unreached << 1,
            (mirrored | exposed) >> 1,
            need if need == self.no_need else need - 1,
            holes,
        )

    def merge(self, left: State, right: State) -> State | None:
        """Two parts joined at their common top vertex."""
        holes = left.holes + right.holes
        if left.exposed & right.exposed or holes > self.max_holes:
            return None
        left_mirrored = self.far(left.mirrored, right.nearest)
        right_mirrored = self.far(right.mirrored, left.nearest)
        need = self.no_need
        if right.nearest > left.need:
            need = left.need
        if left.nearest > right.need:
            need = min(need, right.need)
        colliding = (left_mirrored & right.exposed) | (right_mirrored & left.exposed)
        if colliding:
            need = min(need, self.k - (colliding.bit_length() - 1))
        return State(
            min(left.nearest, right.nearest),
            left.exposed | right.exposed,
            (left_mirrored | right_mirrored) & ~1,
            need,
            holes,
        )

    def holes_at_root(self, state: State) -> int | None:
        """How many vertices of a whole tree are unreached; None if two reached ones collide."""
        if state.need != self.no_need:
            return None
        return state.holes + self.far(state.exposed, state.nearest).bit_count()
