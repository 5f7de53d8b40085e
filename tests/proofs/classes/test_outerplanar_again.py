"""The bound on gamma_ld of twin-free outerplanar graphs, by a program that shares no code."""

import json

import pytest

from . import outerplanar_again as again
from .outerplanar_again import CLOSED, LAX, OPEN, THEOREM, Induction

pytestmark = pytest.mark.slow

# What `truncdim claim` writes for this theorem. Running it here would add 20 seconds or more.
CERTIFICATE = """\
{"format": "truncdim-bound", "version": 1}
{"class":"outerplanar","graph":"G","from":2,"statement":"gamma_ld(G) <= order(G) / 2",\
"where":["is_twin_free(G)"],"names":{},"tables":{},"except":[],"cut":2}
["end"]
"""


def test_the_certificate_is_confirmed(tmp_path, capsys):
    (tmp_path / "theorem.cert").write_text(CERTIFICATE)
    again.main(tmp_path / "theorem.cert")
    assert capsys.readouterr().out.startswith("proved")


@pytest.mark.parametrize("change", [{"where": []}, {"from": 1}, {"except": ["Ck"]}])
def test_another_theorem_is_refused(tmp_path, change):
    lines = [{"format": "truncdim-bound", "version": 1}, THEOREM | change, ["end"]]
    path = tmp_path / "theorem.cert"
    path.write_text("\n".join(map(json.dumps, lines)))
    with pytest.raises(SystemExit, match="just this theorem"):
        again.main(path)


def test_half_a_vertex_less_is_not_proved():
    assert Induction().prove(most=-1) is None


@pytest.mark.parametrize("modes", [(LAX, CLOSED), (OPEN, LAX), (LAX, LAX)])
def test_the_bound_is_not_proved_if_twins_are_allowed(modes):
    assert Induction(*modes).prove() is None


@pytest.mark.parametrize("modes", [(LAX, CLOSED), (OPEN, LAX)])
def test_brute_force_notices_an_automaton_that_overlooks_twins(modes):
    with pytest.raises(SystemExit, match="the automata are wrong"):
        again.validate(Induction(*modes), 500)
