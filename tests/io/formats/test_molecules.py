"""Molecules are read as skeletons without hydrogens."""

import sys
from pathlib import Path

import pytest

from tests.support import run, spelled
from truncdim_verify import InputError, read_graphs

RING = (Path(__file__).parent / "inputs" / "molfile.mol").read_text()
RING_BONDS = "1-2 1-5 2-3 2-4 3-4 4-5 5-6"
METHANOL_V3000 = """methanol


  0  0  0     0  0            999 V3000
M  V30 BEGIN CTAB
M  V30 COUNTS 3 2 0 0 0
M  V30 BEGIN ATOM
M  V30 1 C 0 0 0 0
M  V30 2 O 1 0 0 0
M  V30 3 H 2 0 0 0
M  V30 END ATOM
M  V30 BEGIN BOND
M  V30 1 1 1 2
M  V30 2 1 2 3
M  V30 END BOND
M  V30 END CTAB
M  END
"""


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("m.smi", "CO\n", ["1-2"]),
        ("m.smi", "C(C)(C)(C)(C)C five bonds\n", ["1-2 1-3 1-4 1-5 1-6"]),
        ("m.smi", "c1cc1\tnot aromatic\n[Na+].[Cl-]\tsalt\n", ["1-2 1-3 2-3", "1 2"]),
        ("m.smi", "[H]C([2H])O\n", ["2-4"]),
        ("m.smi", "# two\nSMILES Name\nC#N a\nOCCO ethane-1,2-diol\n", ["1-2", "1-2 2-3 3-4"]),
        ("m.smi", "id,smiles\nCO,CCC\n", ["1-2 2-3"]),
        ("m.smi", 'CO from SMILES\nCC "5\n', ["1-2", "1-2"]),
        ("m.txt", RING, [RING_BONDS]),
        ("m.mol", RING.removeprefix("ring\n"), [RING_BONDS]),
        ("m.mol", RING.replace(" V2000", ""), [RING_BONDS]),
        ("m.mol", RING + METHANOL_V3000, [RING_BONDS, "1-2"]),
        ("m.sdf", f"{RING}> <cost>\n3\n\n$$$$\n{METHANOL_V3000}$$$$\n\n", [RING_BONDS, "1-2"]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_the_skeletons(tmp_path, name, content, expected):
    (tmp_path / name).write_text(content)
    assert list(map(spelled, read_graphs(tmp_path / name))) == expected


def test_elements_bond_orders_and_hydrogens_are_dropped(read):
    assert read("CO", "m.smi").graph["dropped"] == ["vertex attributes"]
    assert read("[H]C=O", "m.smi").graph["dropped"] == ["weights", "vertex attributes", "hydrogens"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("m.smi", "\nC1CC open ring\n", "line 2: 'C1CC' is not SMILES"),
        ("m.smi", "CC–\n", "line 1: .* is not SMILES"),
        ("m.smi", "[H][H]\n", "line 1: .*no atom other than hydrogen"),
        ("m.mol", RING[:300], "line 4: .*cut off"),
        ("m.mol", RING.replace("  6  7", "  6  6"), "line 4: .*do not match its counts"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_is_refused(read, capfd, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)
    assert not capfd.readouterr().err


def test_a_bad_molecule_does_not_stop_the_others(tmp_path):
    (tmp_path / "m.sdf").write_text(f"{RING}$$$$\n{RING[:300]}\n$$$$\n{RING}$$$$\n")
    result = run("info", tmp_path / "m.sdf")
    assert result.stdout.count("6 vertices, 7 edges") == 2
    assert "m.sdf, line 23: " in result.stderr and result.exit_code == 2


def test_smiles_with_no_extension_get_a_note(read):
    assert "--format smiles" in read("CCO ethanol\nCC ethane\n").graph["remarks"][-1]
    assert spelled(read("CCO ethanol\n", format="smiles")) == "1-2 2-3"
    assert not read("C1 C2\nC2 C3\n").graph["remarks"]


@pytest.mark.parametrize(
    ("name", "content"), [("m.smi", "CO\n"), ("m.sdf", RING)], ids=["smi", "sdf"]
)
def test_without_rdkit_the_extra_is_named(read, monkeypatch, name, content):
    monkeypatch.setitem(sys.modules, "rdkit", None)
    with pytest.raises(InputError, match=rf"{name}: .*RDKit.*\[chem\]"):
        read(content, name)
