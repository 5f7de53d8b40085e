"""The errata, in the order of the paper and in its notation, and what each does by itself."""

from dataclasses import dataclass
from enum import StrEnum

from ...definition import F
from ...solvers.trees.paper import Slip
from .search import Case, Failure, failure_on, smallest_failure


class Kind(StrEnum):
    ERROR = "error"
    """Alone it gives a wrong answer."""
    HARMLESS = "harmless"
    """Exhaustive search finds no wrong answer in the range searched."""
    TEXT = "text"
    """It is in the wording or a proof, and has no switch."""


@dataclass(frozen=True)
class Erratum:
    """`reading` is the charitable reading taken where the text is ambiguous.

    `beyond_search` is where `smallest_failure` ends up, if it needs more than its default range.
    """

    about: Slip | str
    """Its switch, or a name if it has none."""
    place: str
    printed: str
    repair: str
    reading: str | None = None
    is_harmless: bool = False
    beyond_search: Case | None = None

    @property
    def name(self) -> str:
        return str(self.about)

    @property
    def slip(self) -> Slip | None:
        return self.about if isinstance(self.about, Slip) else None

    @property
    def kind(self) -> Kind:
        return Kind.HARMLESS if self.is_harmless else Kind.ERROR if self.slip else Kind.TEXT


def examine(erratum: Erratum) -> Failure | None:
    """The smallest failure of this slip alone, with both answers computed now.

    None if it has no switch, or no failure up to SEARCHED_VERTICES and SEARCHED_K.
    """
    if erratum.slip is None:
        return None
    slips = frozenset({erratum.slip})
    if erratum.beyond_search is not None:
        return failure_on(slips, erratum.beyond_search)
    return smallest_failure(slips)


ERRATA: tuple[Erratum, ...] = (
    Erratum(
        "reduction-direction",
        place="Section 3, before Definition 3.3",
        printed="The tree problem is said to be reduced to 3-dimensional matching.",
        repair="Matching is reduced to the tree problem, as the proof then does.",
    ),
    Erratum(
        "branch-distance",
        place="Section 3, proof of Claim 3.6, case 2",
        printed="The distance from q to the path of T_i is given as d(q, t_r) + d(q, b_i) − k − 1, "
        "and later as d(t_i, q) + d(b_i, q) − (k − 1).",
        repair="Halve both: each sum runs along the branch to q twice. The claim stands.",
    ),
    Erratum(
        "top-vertex",
        place="Section 3, proof of Claim 3.6, case 2",
        printed="For q in a subtree T_i with a top vertex, d(u, q) is given as d(q, t_r) + 1.",
        repair="It is d(q, t_i) + 1. The printed form holds for i = r alone. The claim stands.",
    ),
    Erratum(
        "additive-error",
        place="Section 3, end of the proof of Theorem 3.1",
        printed="Knowing M to within 1 is taken to contradict the hardness of the ratio 95/94.",
        repair="M − 1 is within that ratio of M only from M = 95 on. A smaller M can be found "
        "in polynomial time by trying all sets of up to 95 triples. The theorem stands.",
    ),
    Erratum(
        "unbounded-e",
        place="Section 4.1, definition of E",
        printed="The third entry of a tuple, d(u, z′), has no bound. The number of possible sets E "
        "then grows with n, and the entry cannot be found from C, which ends at 2k.",
        repair="Make the entry null when it exceeds 2k. No check tells such a value from null.",
    ),
    Erratum(
        Slip.MARKED_LEAF,
        place="Section 4.1, base case",
        printed="A marked leaf is allowed only l = null.",
        repair="Allow it every l: other marked vertices may be within k of it.",
    ),
    Erratum(
        Slip.PARENT_L_ONE,
        place="Section 4.1, adding a parent",
        printed="An unmarked u is treated for 1 < l′ ≤ k and for l′ = null, but not for l′ = 1.",
        repair="Treat 1 ≤ l′ ≤ k alike. The printed argument holds for l′ = 1 too.",
        reading="A combination that no case treats leaves f at null. The list of observations "
        "just before does allow l′ = 1, so this may be a misprint of ≤.",
    ),
    Erratum(
        Slip.PARENT_UNREACHED,
        place="Section 4.1, adding a parent",
        printed="For l = l′ = null, a set is accepted once u is told from every vertex below it. "
        "Nothing checks that u is dominated.",
        repair="Also require min(C) + 1 ≤ k.",
        reading="The step names domination of u among its aims. The switch follows the test "
        "that it then spells out.",
    ),
    Erratum(
        Slip.L_BEYOND_K,
        is_harmless=True,
        place="Section 4.1, merging, case 1 for l",
        printed="l′ may go up to k + 1, though l is defined only up to k.",
        repair="Stop at k. The value null already stands for anything larger.",
        reading="A state with l = k + 1 is kept, and takes part wherever a printed condition "
        "holds for that number.",
    ),
    Erratum(
        Slip.E1_CONDITION,
        place="Section 4.1, merging, update of E₁",
        printed="When S₂ reaches x, its tuple is kept if d(x, z₁) − d(u, z₁) differs from d(u, x).",
        repair="Keep it if the two are equal, since only then is x still good.",
    ),
    Erratum(
        Slip.E2_UNSHIFTED,
        place="Section 4.1, merging, update of E₂",
        printed="A tuple of E₂ enters E with its distances still measured from the child v.",
        repair="Measure from u: (a, b, c) becomes (a + 1, b − 1, c + 1), before the minimum with "
        "an element of C₁ is taken. Drop it if a + 1 exceeds 2k.",
        reading="In this paragraph d(u, x) is read as d(y, v), d(y, z′) as d(v, z′), and being "
        "close to C₁ as being close to S₁.",
    ),
    Erratum(
        Slip.E2_CONDITION,
        place="Section 4.1, merging, update of E₂",
        printed="When S₁ reaches y, its tuple is kept if d(y, z₁) − d(v, z₁) equals d(y, v).",
        repair="Never keep it. Measured from u, d(y, z) − d(u, z) is d(u, y) for z in S₁ and at "
        "most d(u, y) − 2 for z in S₂, so y is no longer good.",
        reading="With this switch alone, the tuple that is kept is measured from u.",
        beyond_search=Case(tree=(0, 1, 2, 2, 1, 2, 3, 2, 3, 1), k=5, parameter=F),
    ),
    Erratum(
        Slip.D_TO_E,
        place="Section 4.1, merging, update of E",
        printed="E is built from E₁ and E₂ alone. A vertex of D₁ or D₂ that the other part "
        "reaches leaves D and is recorded nowhere.",
        repair="Such a vertex is good. At depth d from u it adds (d, d, c) to E, where c is the "
        "least depth of a marked vertex that does not reach it.",
        reading="Adding a parent is not affected: it gives E′ by the definition, not by a formula.",
    ),
    Erratum(
        "merged-size",
        place="Section 4.1, merging",
        printed="S′ is defined with u₁ and u₂ in it, and f is set to |S′| at an l that is not "
        "otherwise named. This would count marked vertices outside T′.",
        repair="Set f at l′ to |S₁| + |S₂|.",
        reading="S′ is read as the union of S₁ and S₂, as the text after the checks uses it.",
    ),
    Erratum(
        "step-time",
        place="Section 4.1, last paragraph",
        printed="The time of one step is said to depend on n alone.",
        repair="It depends on k alone, which is what makes the total linear in n.",
    ),
    Erratum(
        "strict-gap",
        place="Section 4.2",
        printed="The condition on a subtree of r appears once as min(C_i) > k and twice as "
        "min(C_i) ≥ k.",
        repair="Use ≥. As S_i dominates v_i, min(C_i) is at most k, so no set meets the strict "
        "form, and dim_1 of the path on 3 vertices would come out as 2, not 1.",
        reading="The algorithm is read with ≥, which is the form in the definition of q_i.",
    ),
    Erratum(
        "misprints",
        place="Sections 2 to 4",
        printed="Definition 2.3 has T for G. The proof of Lemma 3.2 has minimal for minimum. "
        "Adding a parent has g(v, C, D, l) without E. Case 5 for l has T for T′. The checks of "
        "case 4 are credited to case 3. Section 4.2 has u for the root r.",
        repair="Read each as meant. None changes the algorithm.",
    ),
)
