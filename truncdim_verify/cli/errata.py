"""`truncdim errata`"""

import textwrap
from dataclasses import asdict
from itertools import product

import click

from ..checks import errata
from ..checks.errata import ERRATA, Erratum, Failure
from ..definition import DIM, F
from ..graphs.building import from_edges
from ..io.drawing.text import tree_lines
from ..solvers.trees.paper import Slip
from . import options
from .output import Exit, print_json, print_table, progress_line, say

SHARE_VERTICES, SHARE_K = 10, 3
SEARCH_SIZE = click.IntRange(1, 14)


@click.command("errata")
@click.argument("names", nargs=-1, metavar="[NAME]...", type=click.Choice([e.name for e in ERRATA]))
@click.option("--vertices", type=SEARCH_SIZE, metavar="N", help="Search trees up to N vertices.")
@click.option("-k", "max_k", type=SEARCH_SIZE, metavar="K", help="Search ranges up to K.")
@click.option(
    "--share", is_flag=True, help="Count the rooted trees on which the printed text fails."
)
@click.option("--every-order", is_flag=True, help="With --share, count each order of children.")
@click.option(
    "--repaired",
    type=click.Choice([slip.value for slip in Slip]),
    multiple=True,
    metavar="NAME",
    help="With --share, repair this slip; may be repeated.",
)
@options.as_json
def command(
    names: tuple[str, ...],
    vertices: int | None,
    max_k: int | None,
    share: bool,
    every_order: bool,
    repaired: tuple[str, ...],
    as_json: bool,
) -> Exit:
    """Show each slip in the paper, failing on its smallest tree.

    \b
    Examples:
      truncdim errata
      truncdim errata e1-condition --vertices 6 -k 3
    """
    if share:
        slips = frozenset(Slip).difference(map(Slip, repaired))
        _print_shares(slips, vertices or SHARE_VERTICES, max_k or SHARE_K, every_order, as_json)
        return Exit.OK
    searched = vertices or errata.SEARCHED_VERTICES, max_k or errata.SEARCHED_K
    with progress_line("searching") as show:
        for erratum in (e for e in ERRATA if not names or e.name in names):
            show(f"searching for a tree that shows {erratum.name}")
            if erratum.slip and (vertices or max_k):
                failure = errata.smallest_failure(frozenset([erratum.slip]), *searched)
            else:
                failure = errata.examine(erratum)
            if as_json:
                keys = "name", "kind", "place", "printed", "repair", "reading"
                record = {key: getattr(erratum, key) for key in keys}
                print_json(record | {"counterexample": failure and _keys(failure)})
            else:
                _print(erratum, failure, searched)
    return Exit.OK


def _keys(failure: Failure) -> dict[str, object]:
    keys = asdict(failure)
    del keys["parameter"]
    return {"vertices": keys.pop("order")} | keys | {"dominating": failure.parameter.dominating}


def _print(erratum: Erratum, failure: Failure | None, searched: tuple[int, int]) -> None:
    say(f"{erratum.name} ({erratum.kind}): {erratum.place}")
    parts = {"printed": erratum.printed, "repair": erratum.repair, "reading": erratum.reading}
    for label, text in parts.items():
        wrapper = textwrap.TextWrapper(98, f"  {label:9}", subsequent_indent=" " * 11)
        for line in wrapper.wrap(text or ""):
            say(line)
    if failure:
        got = "no solution" if failure.got is None else failure.got
        value = failure.parameter.value_name(failure.k)
        say(f"  {value} is {failure.expected} on this tree; as printed: {got}")
        tree = from_edges(failure.order, failure.edges)
        for line in tree_lines(tree, {failure.root: "root"}):
            say(f"    {line}")
    elif erratum.slip:
        order, k = searched
        say(f"  no failure on any rooted tree of up to {order} vertices for k ≤ {k}")
    say()


def _print_shares(
    slips: frozenset[Slip], vertices: int, max_k: int, every_order: bool, as_json: bool
) -> None:
    rows = []
    with progress_line("counting"):
        for k, parameter in product(range(1, max_k + 1), (F, DIM)):
            wrong, trees = errata.wrong_share(
                k, parameter, vertices, every_order=every_order, slips=slips
            )
            rows.append([parameter.value_name(k), wrong, trees, f"{100 * wrong / trees:.1f}"])
            if as_json:
                asked = {"k": k, "dominating": parameter.dominating}
                print_json(asked | {"wrong": wrong, "trees": trees})
    if not as_json:
        say(f"the algorithm as printed, on the rooted trees of up to {vertices} vertices")
        print_table(["value", "wrong", "trees", "percent"], rows)
