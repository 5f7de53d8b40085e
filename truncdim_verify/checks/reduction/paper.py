"""The paper's reduction, as a gadget with lemmas. Each of its claims is tested by itself."""

from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from ...definition import (
    DIM,
    F,
    IndexedGraph,
    Parameter,
    Problem,
    Status,
    Verification,
    counted,
    find_flaw,
)
from ...errors import InputError
from .gadget import Built
from .instance import Instance
from .lemmas import Lemma
from .report import Claim, ClaimStatus, bounds_status
from .tree import decode, indexed_tree, paper_range, paper_set, sharper_set, subtree_of

STATEMENTS = {
    "lower-bound": "f_k ≥ 2r − M",
    "paper-set": "the paper's set has size 2r − M and is valid",
    "dim-range": "2r − M − 1 ≤ dim_k ≤ 2r − M",
    "decoding": "a smallest dominating set decodes to a largest matching",
    "sharper-dim": "dim_k = 2r − M − 1 when r − M ≥ 3",
    "subtree-lemma": "a dominating set has a sensor in each subtree",
    "overlap-lemma": "and three in two subtrees whose triples overlap",
}


def paper_gadget(instance: object, matched: tuple[int, ...] | None) -> Built:
    """Its tree is built outside the hypothesis too, since the values there are of interest."""
    if not isinstance(instance, Instance):
        raise InputError("only 3-dimensional matching has a built-in reduction; give a gadget")
    tree, k, r = indexed_tree(instance), paper_range(instance), instance.r
    hypothesis = None if matched is None else r > 2 and r - len(matched) >= 2
    if not hypothesis:
        return Built(tree, k, (), [], partial(_no_claims, hypothesis), hypothesis)
    return Built(tree, k, (), [_lemmas(instance, tree)], partial(_claims, instance, tree, matched))


def _no_claims(hypothesis: bool | None, *_: object) -> tuple[Claim, ...]:
    if hypothesis is None:
        return tuple(_claim(name, ClaimStatus.UNDECIDED, "M is not known") for name in STATEMENTS)
    return tuple(_claim(name, ClaimStatus.NOT_APPLICABLE, "") for name in STATEMENTS)


def _lemmas(instance: Instance, tree: IndexedGraph) -> list[Lemma]:
    """The two on which the lower bound rests, for each subtree and each pair that overlaps."""
    subtrees: list[list[int]] = [[] for _ in instance.triples]
    for vertex, name in enumerate(tree.names[1:], 1):
        subtrees[subtree_of(name)].append(vertex)
    pairs = [p for p in combinations(range(instance.r), 2) if not instance.is_matching(p)]

    def lemma(name: str, count: int, group: tuple[int, ...]) -> Lemma:
        about = " and ".join(str(instance.triples[at]) for at in group)
        return Lemma(name, about, count, tuple(v for at in group for v in subtrees[at]), F)

    lemmas = [lemma("subtree-lemma", 1, (at,)) for at in range(instance.r)]
    return lemmas + [lemma("overlap-lemma", 3, pair) for pair in pairs]


def _claims(
    instance: Instance,
    tree: IndexedGraph,
    matched: Any,
    values: dict[str, Verification],
    lemmas: list[Claim],
) -> tuple[Claim, ...]:
    size = 2 * instance.r - len(matched)

    def about_set(name: str, sensors: set[str], expected: int, parameter: Parameter) -> Claim:
        problem = Problem(tree, paper_range(instance), parameter)
        indices = tree.indices(sensors)
        valid = find_flaw(problem, indices) is None
        status = ClaimStatus.HOLDS if valid and len(sensors) == expected else ClaimStatus.FAILS
        detail = f"its set of {len(sensors)} is {'valid' if valid else 'not valid'}"
        return _claim(name, status, detail, tuple(str(tree.names[i]) for i in indices))

    sharper = _claim("sharper-dim", ClaimStatus.NOT_APPLICABLE, "r − M is 2")
    if instance.r - len(matched) >= 3:
        sharper = about_set("sharper-dim", sharper_set(instance, matched), size - 1, DIM)
        if sharper.status is ClaimStatus.HOLDS:
            status, detail = bounds_status((size - 1, size - 1), values["dim_k"])
            sharper = _claim("sharper-dim", status, f"{detail}; {sharper.detail}", sharper.vertices)
    return (
        _claim("lower-bound", *bounds_status((size, None), values["f_k"])),
        about_set("paper-set", paper_set(instance, matched), size, F),
        _claim("dim-range", *bounds_status((size - 1, size), values["dim_k"])),
        _claim("decoding", *_decoding(instance, len(matched), values["f_k"])),
        sharper,
        _summed("subtree-lemma", "subtree", lemmas),
        _summed("overlap-lemma", "pair", lemmas),
    )


def _summed(name: str, noun: str, lemmas: list[Claim]) -> Claim:
    own = [claim for claim in lemmas if claim.name == name]
    for status in ClaimStatus.FAILS, ClaimStatus.UNDECIDED:
        for claim in own:
            if claim.status is status:
                detail = f"for {claim.statement}: {claim.detail}"
                return replace(claim, statement=STATEMENTS[name], detail=detail)
    return _claim(name, ClaimStatus.HOLDS, f"tested on {counted(len(own), noun)}")


def _claim(
    name: str, status: ClaimStatus, detail: str, vertices: tuple[str, ...] | None = None
) -> Claim:
    return Claim(name, STATEMENTS[name], status, detail, vertices)


def _decoding(instance: Instance, largest: int, f_k: Verification) -> tuple[ClaimStatus, str]:
    if f_k.size is None:
        return ClaimStatus.UNDECIDED, f_k.message
    optimal = [result for result in f_k.results if result.status is Status.OPTIMAL]
    for result in optimal:
        positions = decode(result.vertices)
        if len(positions) != largest or not instance.is_matching(positions):
            triples = [instance.triples[position] for position in positions]
            return ClaimStatus.FAILS, f"the set of {result.engine} gives {triples}"
    return ClaimStatus.HOLDS, f"tested on the set of {' and of '.join(r.engine for r in optimal)}"
