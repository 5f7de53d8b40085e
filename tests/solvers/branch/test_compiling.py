"""Who pays for numba, and where its cache goes."""

import os
import subprocess
import sys
import threading
import time

import networkx as nx
import numpy as np
import pytest

from tests.support import run_process, value, write_edges
from truncdim_verify import clock
from truncdim_verify.running.workers import Failure, Pool, Task, post, seconds_left
from truncdim_verify.solvers import branch, compiling
from truncdim_verify.solvers.branch import descent, refinement, swaps, table
from truncdim_verify.solvers.compiling import count_bits, lowest_bit


def python(code, **environment):
    finished = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment
    )
    assert finished.returncode == 0, finished.stderr
    return finished.stdout.split()


def test_a_small_case_does_not_import_numba():
    code = """if True:
        import sys
        from truncdim_verify.definition import F, IndexedGraph, Problem, Progress
        from truncdim_verify.solvers import branch, compiling
        compiling.PATIENCE_SECONDS *= 50  # For a busy machine.
        cycle = [[(v - 1) % 10, (v + 1) % 10] for v in range(10)]
        problem = Problem(IndexedGraph(range(10), cycle), 1, F)
        print(branch.solve(problem, Progress()).lower_bound, "numba" in sys.modules)
    """
    assert python(code) == ["4", "False"]


@pytest.mark.slow
def test_a_kernel_runs_where_no_cache_can_be_written(tmp_path):
    """A file stands where each of numba's folders would be, which stops the superuser too."""
    (tmp_path / "kernel.py").write_text("def double(number):\n    return 2 * number\n")
    (tmp_path / "__pycache__").touch()
    code = f"""if True:
        import sys
        sys.path.append({str(tmp_path)!r})
        from kernel import double
        from truncdim_verify.solvers.compiling import compiled
        print(compiled(double)(21), len(compiled(double).signatures))
    """
    blocked = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], f"{tmp_path}/kernel.py")
    assert python(code, **blocked) == ["42", "1"]


@pytest.mark.slow
def test_compiling_is_outside_the_time_limit_and_is_done_once(tmp_path):
    """OEIS A303735 has 6 for Q7. Compiling takes several times this limit."""
    path = tmp_path / "q7.g6"
    nx.write_graph6(nx.convert_node_labels_to_integers(nx.hypercube_graph(7)), path)
    arguments = "solve", path, "-k", "inf", "--engine", "branch", "--time-limit", 2
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    cold = run_process(*arguments, env=environment)
    assert "dim_inf = 6  (optimal" in cold.stdout and "compiling" in cold.stderr
    assert len(list(tmp_path.glob("cache/*/*.nbc"))) == 4
    assert run_process(*arguments[:-2], env=environment).stderr == ""


def compile_and_hang():
    with clock.stopped(clock.COMPILING):
        time.sleep(2)
    post("left", seconds_left())
    time.sleep(600)


@pytest.mark.slow
def test_the_limit_runs_on_after_compiling():
    with Pool(1) as pool:
        pool.run(Task(python, ("",)))  # So that this module is loaded.
        outcome = pool.run(Task(compile_and_hang, (), time_limit=1))
    assert outcome.failure is Failure.TIME and 0 < outcome.notes["left"] < 1
    assert clock.cause() is None


@pytest.mark.parametrize("damage", ["empty index", "cut data", "no room"])
@pytest.mark.slow
def test_a_bad_cache_is_a_miss(tmp_path, damage):
    (tmp_path / "kernel.py").write_text("def double(number):\n    return 2 * number\n")
    code = f"""if True:
        import resource, sys
        sys.path.append({str(tmp_path)!r})
        from kernel import double
        from truncdim_verify.solvers.compiling import compiled
        if {damage == "no room"}:
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        print(compiled(double)(21), len(compiled(double).stats.cache_hits))
    """
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    assert python(code, **cache) == ["42", "0"]
    if damage != "no room":
        [path] = tmp_path.glob("cache/*/*.nbi" if damage == "empty index" else "cache/*/*.nbc")
        path.write_bytes(path.read_bytes()[: 50 * (damage == "cut data")])
        assert python(code, **cache) == ["42", "0"]
        assert python(code, **cache) == ["42", "1"]


@pytest.mark.sweep
def test_nothing_is_left_to_compile_after_warm(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert run_process("warm", env=environment).returncode == 0
    hard = write_edges(tmp_path / "hard.edges", nx.random_regular_graph(3, 6000, seed=0))
    cube = write_edges(tmp_path / "cube.edges", nx.circulant_graph(60, [1, 2, 5]))
    cnf = "--to", "cnf", "--size", 1, "-o", tmp_path / "f.cnf", "--proof", tmp_path / "f.drat"
    for arguments in (
        ("solve", hard, "-k", 2, "--time-limit", 12),
        ("solve", cube, "-k", "inf", "--engine", "branch"),
        ("export", cube, "-k", "inf", *cnf),
    ):
        finished = run_process(*arguments, env=environment)
        assert finished.stdout and not finished.stderr


def test_a_small_case_goes_on_while_the_kernels_are_compiled(monkeypatch):
    may_end = threading.Event()
    for name in "PATIENCE_SECONDS", "LOADING_SECONDS":
        monkeypatch.setattr(compiling, name, 0)
    monkeypatch.setattr(compiling, "_warming", {})
    compiler = compiling.Compiler(may_end.wait)
    try:
        assert compiler(compiling.count_bits) is compiling.count_bits and not compiler.is_on
    finally:
        may_end.set()
    compiling._warming[may_end.wait].join()
    assert compiler.is_on


def test_warming_up_compiles_all_that_a_case_needs():
    branch.warm_up()
    # The search by rows is no part of it, though an earlier test may have compiled that.
    sources = table._measure, swaps._move, descent.descend, refinement.find_automorphisms
    ours, warmed = [compiling._kernels[source] for source in sources], set(compiling._kernels)
    assert value("branch", nx.hypercube_graph(6), 6, False) == 5
    assert set(compiling._kernels) == warmed
    assert [len(kernel.signatures) for kernel in ours] == [1] * 4


def bits_of(word):
    return count_bits(word), lowest_bit(word)


def test_bits_are_counted_alike_both_ways():
    for word, expected in (1, (1, 0)), (40, (2, 3)), (-1, (64, 0)), (-(2**63), (1, 63)):
        assert bits_of(np.int64(word)) == compiling.compiled(bits_of)(word) == expected


@pytest.mark.slow
def test_a_kernel_is_compiled_again_when_a_constant_from_elsewhere_changes(tmp_path):
    (tmp_path / "kernel.py").write_text(
        "from tuned import STEP\ndef more(x):\n    return x + STEP\n"
    )
    code = "from kernel import more; from truncdim_verify.solvers.compiling import compiled; "
    for step in 1, 20:
        (tmp_path / "tuned.py").write_text(f"STEP = {step}")
        printed = python(code + "print(compiled(more)(1))", PYTHONPATH=str(tmp_path))
        assert printed == [str(1 + step)]


def test_kernels_run_with_numba_switched_off():
    options = "--engine", "strip", "-k", 1, "--dominating"
    finished = run_process(
        "solve", "cycle(20)", *options, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}
    )
    assert "f_1 = 8  (optimal" in finished.stdout, finished.stderr
