"""Who pays for numba, and where its cache goes."""

import os
import subprocess
import sys
import threading

import networkx as nx
import numpy as np

from tests.support import is_valid, value
from truncdim_verify import solve
from truncdim_verify.oracles import branch, compiling
from truncdim_verify.oracles.compiling import count_bits, lowest_bit
from truncdim_verify.processes import stop_idle_workers


def python(code, **environment):
    finished = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment
    )
    assert finished.returncode == 0, finished.stderr
    return finished.stdout.split()


def test_a_small_case_does_not_import_numba():
    code = """if True:
        import sys
        from truncdim_verify.definition import Problem, Progress
        from truncdim_verify.oracles import branch, compiling
        compiling.PATIENCE_SECONDS *= 50  # For a busy machine.
        cycle = [[(v - 1) % 10, (v + 1) % 10] for v in range(10)]
        print(branch.solve(Problem(cycle, 1, True), Progress()).lower_bound, "numba" in sys.modules)
    """
    assert python(code) == ["4", "False"]


def test_a_kernel_runs_where_no_cache_can_be_written(tmp_path):
    """A file stands where each of numba's folders would be, which stops the superuser too."""
    (tmp_path / "kernel.py").write_text("def double(number):\n    return 2 * number\n")
    (tmp_path / "__pycache__").touch()
    code = f"""if True:
        import sys
        sys.path.append({str(tmp_path)!r})
        from kernel import double
        from truncdim_verify.oracles.compiling import compiled
        print(compiled(double)(21), len(compiled(double).signatures))
    """
    blocked = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], f"{tmp_path}/kernel.py")
    assert python(code, **blocked) == ["42", "1"]


def test_a_time_limit_holds_while_it_compiles(monkeypatch, tmp_path):
    graph = nx.hypercube_graph(7)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    stop_idle_workers()
    result = solve(graph, 7, engine="branch", time_limit=0.5)
    assert (result.status, result.message) == ("bounded", "time limit reached")
    assert is_valid(graph, 7, result.vertices, False)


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
    ours = [
        kernel
        for source, kernel in compiling._kernels.items()
        if ".oracles.branch" in source.__module__
    ]
    assert value("branch", nx.hypercube_graph(6), 6, False) == 5
    assert [len(kernel.signatures) for kernel in ours] == [1] * 4


def bits_of(word):
    return count_bits(word), lowest_bit(word)


def test_bits_are_counted_alike_both_ways():
    for word, expected in (1, (1, 0)), (40, (2, 3)), (-1, (64, 0)), (-(2**63), (1, 63)):
        assert bits_of(np.int64(word)) == compiling.compiled(bits_of)(word) == expected
