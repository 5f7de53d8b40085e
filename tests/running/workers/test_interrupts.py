import json
import signal
import subprocess
import time

import networkx as nx
import psutil
import pytest

from tests.support import COMMAND, hard_graph, hear_interrupts, is_valid, write_edges


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def interrupted(sent, *arguments):
    """Send the signal once two workers are well under way."""
    with subprocess.Popen(
        [*COMMAND, *map(str, arguments), "--json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=hear_interrupts,
    ) as command:
        workers = []
        while len(workers) < 2 or min(worker.cpu_times().user for worker in workers) < 1:
            assert command.poll() is None
            time.sleep(0.1)
            workers = psutil.Process(command.pid).children(recursive=True)
        command.send_signal(sent)
        output, errors = command.communicate(timeout=20)
    return command.returncode, output, errors, workers


def assert_all_end(workers):
    for _ in range(100):
        if not any(map(is_running, workers)):
            return
        time.sleep(0.1)
    pytest.fail("a worker is still running")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "sent", "code"),
    [("solve", signal.SIGINT, 130), ("verify", signal.SIGINT, 130), ("verify", signal.SIGKILL, -9)],
)
def test_an_interrupt_shows_the_best_so_far_and_leaves_no_process(tmp_path, name, sent, code):
    path = write_edges(tmp_path / "hard.txt", hard_graph())
    ended, output, errors, workers = interrupted(sent, name, path, "-k", "2..9", "--jobs", 2)
    assert ended == code and "Traceback" not in errors
    if sent == signal.SIGINT:
        records = list(map(json.loads, output.splitlines()))
        assert records[0]["k"] == 2 and len(records) <= 2
        best = min(records[0].get("results", records[:1]), key=lambda result: result["size"])
        assert (best["status"], best["message"]) == ("bounded", "interrupted")
        assert 1 < best["lower_bound"] < best["size"] < 200
        assert is_valid(hard_graph(), 2, list(map(int, best["set"])), False)
    assert_all_end(workers)


@pytest.mark.slow
def test_an_interrupt_of_a_race_shows_the_best_so_far_and_leaves_no_process(tmp_path):
    graph = nx.random_regular_graph(20, 200, seed=1)
    path = write_edges(tmp_path / "dense.txt", graph)
    code, output, errors, workers = interrupted(signal.SIGINT, "solve", path, "-k", 1, "--jobs", 1)
    assert code == 130 and "Traceback" not in errors
    best = json.loads(output)
    assert (best["status"], best["message"]) == ("bounded", "interrupted")
    assert is_valid(graph, 1, list(map(int, best["set"])), False)
    assert_all_end(workers)
