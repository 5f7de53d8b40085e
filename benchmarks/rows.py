"""What a row of the table is, and the usual ways to fill one."""

from collections.abc import Callable
from functools import partial

from .measure import Comparison, engine

Cell = tuple[str, bool]
"""A measured figure, and whether it meets its target."""
Row = tuple[str, str, Callable[[bool], Cell] | None]
"""The work, the target, and how to measure it for either problem."""


def cell(
    comparison: Comparison, bound: float, at_least: bool = False, memory: bool = False
) -> Cell:
    ratio, (top, bottom) = comparison.ratio(), comparison.medians()
    floor = "over " if comparison.pairs[0][0].capped else ""
    text = f"{floor}{ratio:.{0 if ratio > 99 else 2}f} ({top:.3g} s / {bottom:.3g} s)"
    met = ratio >= bound if at_least else ratio <= bound
    if memory:
        growth, (top, bottom) = comparison.ratio("megabytes"), comparison.medians("megabytes")
        return f"{text}; {growth:.1f} ({top:.0f} MB / {bottom:.0f} MB)", met and growth <= bound
    return text, met


def once(measure: Callable[..., Cell], *arguments: object) -> Callable[[bool], Cell]:
    """For work that has one figure, and not one for each problem."""
    return lambda dominating: ("", True) if dominating else measure(*arguments)


def engines(
    top: tuple, bottom: tuple, bound: float, cap: float | None = None, **options: bool
) -> Callable[[bool], Cell]:
    """Each side is an engine, an input, its order and k."""

    def measure(dominating: bool) -> Cell:
        sides = partial(engine, *top, dominating, cap), partial(engine, *bottom, dominating)
        comparison = Comparison.of(*sides)
        first, second = comparison.pairs[0]
        if top[1:] == bottom[1:] and not first.capped and first.value != second.value:
            raise RuntimeError(f"{top} and {bottom} disagree")
        return cell(comparison, bound, **options)

    return measure
