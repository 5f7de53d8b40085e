"""The state of the calling process does not matter."""

import subprocess
import sys

import pytest

from tests.support import ROOT

# A path of 10 has dim_2 = 3, and a star needs all its leaves but one.
SCRIPT = """
import os, random, signal, socket, sys, time
import networkx as nx
from truncdim_verify import solve

CASES = [(nx.path_graph(10), 3), (nx.star_graph(9), 8), (nx.star_graph(12), 11)]

def ask(turn):
    graph, value = CASES[turn % 3]
    found = solve(graph, 2)
    return (found.status, found.size) == ("optimal", value)

def between(turn):
    pass

{state}
right = 0
for turn in range(600):
    between(turn)
    right += ask(turn)
os._exit(0 if right == 600 else 9)
"""

STATES = {
    "default socket timeout": "socket.setdefaulttimeout(30)",
    "non-blocking sockets": "socket.setdefaulttimeout(0)",
    "closed streams": "os.closerange(0, 3)",
    "closed streams that are written to": """
os.closerange(0, 3)
def between(turn):
    for number in range(3):
        try:
            os.write(number, b"noise")
        except OSError:
            pass
""",
    "ignored SIGCHLD": "signal.signal(signal.SIGCHLD, signal.SIG_IGN)",
    "blocked signals": "signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())",
    "a timer": """
signal.signal(signal.SIGALRM, lambda *_: None)
signal.setitimer(signal.ITIMER_REAL, 0.0003, 0.0003)
""",
    "calls abandoned by an exception": """
rng = random.Random(0)
def expire(*_):
    raise rng.choice([TimeoutError, KeyboardInterrupt])
signal.signal(signal.SIGALRM, expire)
def between(turn):
    if turn % 40 == 1:
        try:
            signal.setitimer(signal.ITIMER_REAL, rng.uniform(0.00001, 0.003))
            for other in range(1, 200):
                if not ask(turn + other):
                    os._exit(8)
        except (TimeoutError, KeyboardInterrupt):
            pass
""",
    "forks": """
def between(turn):
    if turn % 200 == 1:
        if not (child := os.fork()):
            os._exit(0 if all(map(ask, range(50))) else 7)
        assert all(map(ask, range(1, 51))) and os.waitpid(child, 0)[1] == 0
""",
    "dying workers, SIGPIPE fatal and SIGCHLD ignored": """
import psutil
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
def between(turn):
    if turn % 200 == 1:
        for worker in psutil.Process().children():
            worker.kill()
        found = solve(nx.path_graph(10), 2)
        assert found.status == "bounded" or found.size == 3
""",
}


@pytest.mark.parametrize("state", STATES)
@pytest.mark.slow
def test_alternating_calls_are_all_right(state):
    script = SCRIPT.format(state=STATES[state])
    finished = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, timeout=120
    )
    assert finished.returncode == 0, finished.stderr


@pytest.mark.slow
def test_a_subjects_exit_code_is_seen_with_sigchld_ignored(tmp_path):
    script = (
        "import signal; signal.signal(signal.SIGCHLD, signal.SIG_IGN); "
        "from truncdim_verify.cli import main; main()"
    )
    options = "audit", "--command", "sh -c 'echo 0; exit 5'", "--trees", "1", "-k", "1"
    finished = subprocess.run(
        [sys.executable, "-c", script, *options], capture_output=True, text=True, cwd=tmp_path
    )
    assert finished.returncode == 1 and "exited with code 5" in finished.stdout
