"""Control groups, laid out as the kernel shows them."""

import os

import pytest

from truncdim_verify.running.workers import resources

MB = 2**20


@pytest.fixture
def system(tmp_path, monkeypatch):
    monkeypatch.setattr(resources, "PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)

    def lay_out(cgroup, mounts, files):
        (tmp_path / "cgroup").write_text(cgroup)
        lines = (f"1 1 0:1 {root} {tmp_path / at} rw - {rest}\n" for root, at, rest in mounts)
        (tmp_path / "mountinfo").write_text("".join(lines))
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")
        return resources.available_cores(), resources.usable_bytes() / 0.8 / MB

    return lay_out


def test_the_limits_of_a_job_bind_its_steps(system):
    files = {
        "g/job/memory.max": 500 * MB,
        "g/job/memory.current": 400 * MB,
        "g/job/memory.stat": f"anon {350 * MB}\ninactive_file {50 * MB}",
        "g/job/cpu.max": "350000 100000",
        "g/job/step/memory.max": "max",
        "g/job/step/memory.current": MB,
        "g/job/step/cpu.max": "max 100000",
        "g/other/cpu.max": "100000 100000",
    }
    assert system("0::/job/step\n", [("/", "g", "cgroup2 cgroup2 rw")], files) == (3, 150)


def test_a_container_of_the_first_version(system):
    mounts = [("/docker/a", "m", "cgroup cgroup rw,memory"), ("/docker/a", "c", "cgroup x rw,cpu")]
    files = {
        "m/memory.limit_in_bytes": 300 * MB,
        "m/memory.usage_in_bytes": 100 * MB,
        "c/cpu.cfs_quota_us": 50000,
        "c/cpu.cfs_period_us": 100000,
    }
    assert system("4:memory:/docker/a\n1:cpu,cpuacct:/docker/a\n", mounts, files) == (1, 200)


def test_no_limit(system):
    files = {"c/cpu.cfs_quota_us": -1, "c/cpu.cfs_period_us": 100000}
    assert system("1:cpu:/\n", [("/", "c", "cgroup cgroup rw,cpu")], files)[0] == 64
