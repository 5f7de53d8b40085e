"""A limit on the size of files stands in for a full disk."""

import resource

import networkx as nx
import pytest

from tests.support import run, run_process, write_edges
from truncdim_verify import InputError, UndecidedError, export
from truncdim_verify.io.formats import files
from truncdim_verify.proofs import trimming

GRID = nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 6))


@pytest.fixture
def grid(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Under a limit, Python would leave compiled modules that are cut short.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    return write_edges(tmp_path / "grid.edges", GRID)


def run_cramped(size, *arguments):
    return run_process(
        *arguments, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    )


def test_a_proof_that_did_not_fit_is_not_written(grid, tmp_path):
    cnf = "--to", "cnf", "--size", 10, "-o", "m.cnf", "--proof", "p.drat"
    finished = run_cramped(100_000, "export", grid, "-k", 1, *cnf)
    assert finished.returncode == 3 and f"folder {tmp_path} has no room" in finished.stderr
    assert list(tmp_path.iterdir()) == [grid]


def test_a_proof_with_a_hole_is_not_handed_out(monkeypatch):
    pigeons = [[3 * p + h + 1 for h in range(3)] for p in range(4)]
    pigeons += [[-a, -b] for a in range(1, 13) for b in range(a + 3, 13, 3)]
    assert trimming.refutation(pigeons).endswith("\n0\n")
    monkeypatch.setattr(trimming, "proof_lines", lambda solver: solver.get_proof()[-1:])
    with pytest.raises(UndecidedError, match="does not pass"):
        trimming.refutation(pigeons)


@pytest.mark.slow
def test_failing_to_certify_refutes_nothing(grid, tmp_path):
    finished = run_cramped(1024, "certify", grid, "-k", 1, "-o", "c")
    assert finished.returncode == 3 and f"folder {tmp_path} has no room" in finished.stderr
    assert "dim_1 = 11, which is not certified" in finished.stderr


@pytest.mark.slow
def test_a_claim_keeps_its_report(grid):
    finished = run_cramped(1024, "claim", "dim(grid(5, 6), 1) == 3", "--out", "out")
    assert finished.returncode == 1 and "dim(grid(5, 6), 1) = 11" in finished.stdout
    assert ".cert is not saved" in finished.stderr


def test_a_model_and_its_map_change_together(grid, tmp_path, monkeypatch):
    def contents():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    export(nx.path_graph(3), 1, "m.cnf", to="cnf", size=0, proof="p.drat")
    before, sync = contents(), files.os.fsync
    for failing in range(3):
        results = iter([None] * failing)

        def fsync(descriptor, results=results):
            if next(results, OSError) is OSError:
                raise OSError(28, "No space left on device")
            sync(descriptor)

        monkeypatch.setattr(files.os, "fsync", fsync)
        with pytest.raises(InputError, match="No space"):
            export(nx.cycle_graph(9), 1, "m.cnf", to="cnf", size=1, proof="p.drat")
        assert contents() == before


def test_the_proof_of_an_earlier_model_goes_with_it(grid, tmp_path):
    arguments = "export", grid, "-k", 9, "--to", "cnf", "-o", "m.cnf", "--proof", "p.drat"
    assert run(*arguments, "--size", 1).exit_code == 0 and (tmp_path / "p.drat").exists()
    assert run(*arguments, "--size", 2).exit_code == 1 and not (tmp_path / "p.drat").exists()
