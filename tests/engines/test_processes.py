import signal
import subprocess
import time

import psutil
import pytest

from tests.support import COMMAND, hard_graph, write_edges


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_no_process_outlives_the_command(tmp_path, sent, code):
    path = write_edges(tmp_path / "hard.txt", hard_graph())
    with subprocess.Popen(
        [*COMMAND, "verify", path, "-k", "2", "--jobs", "2"],
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts background jobs with interrupts ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        workers = []
        while len(workers) < 2 or min(worker.cpu_times().user for worker in workers) < 1:
            assert command.poll() is None
            time.sleep(0.1)
            workers = psutil.Process(command.pid).children(recursive=True)
        command.send_signal(sent)
        assert command.wait(20) == code
        assert "Traceback" not in command.stderr.read()
    for _ in range(100):
        if not any(map(is_running, workers)):
            return
        time.sleep(0.1)
    pytest.fail("a worker is still running")
