"""The symmetries of a node: automorphisms that keep its chosen set and its free set."""

import numpy as np

from ..compiling import Array, Compiler
from .refinement import find_automorphisms, new_paths
from .table import DistanceTable

# Far enough apart that adding a distance to one gives no other.
FREE, CHOSEN = 1 << 20, 2 << 20


class Symmetries:
    def __init__(self, table: DistanceTable, compiler: Compiler) -> None:
        self._table, self._compiler = table, compiler
        order = len(table.column_of)
        self._paths = new_paths(order)
        self._tails = np.repeat(np.arange(order), np.diff(table.graph.starts))
        self._vertex_of = np.array(table.vertex_of, np.int64)

    def of(self, chosen: tuple[int, ...], is_free: Array) -> tuple[Array, Array]:
        """Checked permutations, and for each column the first column of its orbit under them."""
        table = self._table
        roles = np.append(is_free * FREE, 0)
        roles[list(chosen)] = CHOSEN
        colours = roles[table.column_of]
        self._paths.first[0] = colours
        found = self._paths.found[: self._compiler(find_automorphisms)(table.graph, self._paths)]
        permutations = found[self._are_symmetries(found, colours)]

        orbits = np.arange(table.columns)
        images = np.where(is_free, table.column_of[permutations[:, self._vertex_of]], orbits)
        is_useful = (images != orbits).any(axis=1)
        images = images[is_useful]
        while len(images):
            merged = np.minimum(orbits, orbits[images].min(axis=0))
            if (merged == orbits).all():
                break
            orbits = merged[merged]
        return permutations[is_useful], orbits

    def _are_symmetries(self, maps: Array, colours: Array) -> Array:
        """The finder works with hashes, so nothing that it says is relied on."""
        graph = self._table.graph
        are_permutations = (np.sort(maps) == np.arange(len(colours))).all(axis=1)
        keep_sets = (colours[maps] == colours).all(axis=1)
        edge_images = graph.distances[maps[:, self._tails], maps[:, graph.neighbours]]
        passes: Array = are_permutations & keep_sets & (edge_images == 1).all(axis=1)
        return passes
