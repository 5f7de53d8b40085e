"""The state of a part (a vertex with some of its children's subtrees), and its transitions.

Distances are from the part's top vertex. Sets of distances are bit masks. In every field a smaller
number, or a subset, is better. docs/dp.md proves each rule.
"""

from typing import NamedTuple


class State(NamedTuple):
    nearest: int
    """The distance to the part's nearest sensor, capped at k + 1."""
    exposed: int
    """Depths of vertices that no sensor of their own branch reaches; 0 if the top is no sensor."""
    mirrored: int
    """Distances at which an outside vertex that only this part reaches would collide inside."""
    urgency: int
    """A collision needs an outside sensor within k + 1 − urgency; 0 if there is no collision."""
    holes: int
    """How many vertices are beyond every sensor's reach."""


class Rules:
    """The transitions for one range k, with at most `max_holes` vertices left unreached."""

    def __init__(self, k: int, max_holes: int) -> None:
        self.k = k
        self.max_holes = max_holes
        self.sensor = State(0, 0, 0, 0, 0)
        self.no_sensor = State(k + 1, 1, 0, 0, 0)

    def far(self, distances: int, nearest: int) -> int:
        """The distances that a sensor `nearest` away, on another branch, does not reach."""
        return distances & (-1 << (self.k + 1 - nearest))

    def lift(self, state: State) -> State | None:
        """A finished subtree as its parent sees it, the parent itself left out."""
        k = self.k
        nearest, exposed, mirrored, urgency, holes = state
        unreached = self.far(exposed, nearest)
        if unreached >> k:
            holes += 1
            unreached ^= 1 << k
        if urgency > k or holes > self.max_holes:
            return None
        return State(
            min(nearest + 1, k + 1),
            unreached << 1,
            (mirrored | exposed) >> 1,
            urgency and urgency + 1,
            holes,
        )

    def merge(self, left: State, right: State) -> State | None:
        """Two parts joined at their common top vertex."""
        left_nearest, left_exposed, left_mirrored, left_urgency, left_holes = left
        right_nearest, right_exposed, right_mirrored, right_urgency, right_holes = right
        if left_exposed & right_exposed or left_holes + right_holes > self.max_holes:
            return None
        left_mirrored = self.far(left_mirrored, right_nearest)
        right_mirrored = self.far(right_mirrored, left_nearest)
        colliding = (left_mirrored & right_exposed) | (right_mirrored & left_exposed)
        urgency = colliding.bit_length()
        if left_urgency > urgency and left_urgency + right_nearest > self.k + 1:
            urgency = left_urgency
        if right_urgency > urgency and right_urgency + left_nearest > self.k + 1:
            urgency = right_urgency
        return State(
            min(left_nearest, right_nearest),
            left_exposed | right_exposed,
            (left_mirrored | right_mirrored) & ~1,
            urgency,
            left_holes + right_holes,
        )

    def holes_at_root(self, state: State) -> int | None:
        """How many vertices of a whole tree are unreached; None if two reached ones collide."""
        if state.urgency:
            return None
        return state.holes + self.far(state.exposed, state.nearest).bit_count()
