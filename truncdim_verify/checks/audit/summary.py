"""What an audit has covered and proved, as JSON and in words."""

from collections.abc import Iterator
from typing import Any

from ...definition import Parameter, counted, range_to_json
from .campaign import Audit
from .plan import ALL_ROOTS
from .trial import Mistake, Rules


def _worst(audit: Audit, rules: Rules) -> Mistake | None:
    furthest = audit.score.furthest
    return furthest[rules.ratio != 1] if furthest and not rules.is_exact else None


def summary(audit: Audit, rules: Rules) -> dict[str, Any]:
    score, worst = audit.score, _worst(audit, rules)
    reasons = {str(range_to_json(x.k)): x.reason for x in audit.proofs if x.reason}
    return {
        "cases": score.cases,
        "declined": score.declined,
        "left_out": score.left_out,
        "coverage": score.to_json()["coverage"],
        "joins": audit.joins,
        "proved": [proof.k for proof in audit.proofs if proof.line],
        "undecided": reasons,
        "worst": worst and worst.to_json(),
    }


def closing_lines(audit: Audit, rules: Rules, asked: Parameter, is_narrowed: bool) -> Iterator[str]:
    covered = audit.score.coverage
    for family in ["trees"] if ALL_ROOTS in covered else ["all trees", "trees"]:
        if family in covered and covered[family].most_vertices > 2:
            yield f"  each of '{family}' was tried from just one root, in one order of children"
    for k, x in audit.joins.items():
        share = f"{'at most ' * x['at_most']}{x['covered'] * 100 // max(1, x['joins'])}%"
        yield f"  k = {k}: {share} of the automaton's {counted(x['joins'], 'join')} covered"
    if worst := _worst(audit, rules):
        where = f"{counted(worst.case.order, 'vertex', 'vertices')}, at k = {worst.case.k}"
        yield f"  furthest off: {worst.got} for {worst.expected}, on {where}"
    promise = "right" if rules.is_exact else "within its guarantee"
    trees = "every tree that is asked for" if is_narrowed else "every tree"
    for proof in audit.proofs:
        if proof.line:
            verdict = f"proved {promise} on {trees}, under every root and order of children"
            if not any(proof.k in family.ranges for family in audit.score.coverage.values()):
                verdict += "; no case compared it with the oracle"
        elif proof.reason and proof.k in audit.score.wrong_ranges:
            verdict = f"wrong, though a smaller tree may fail too: {proof.reason}"
        elif proof.reason:
            verdict = f"undecided: {proof.reason}"
        else:
            verdict = f"wrong, first on {counted(proof.trees[0][0], 'vertex', 'vertices')}"
        yield f"{asked.value_name(proof.k)}: {verdict}"
