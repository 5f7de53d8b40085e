import os

import pytest

from tests.support import ROOT
from truncdim_verify.running.engines.catalogue import ENGINES, Engine
from truncdim_verify.running.workers import stop_idle_workers


@pytest.fixture
def replace_engine(monkeypatch):
    """Put a function of tests/running/engines/faulty.py in the place of an engine."""

    def replace(name, function):
        faulty = Engine(name, ENGINES[name].family, f"tests.running.engines.faulty:{function}")
        monkeypatch.setitem(ENGINES, name, faulty)

    return replace


@pytest.fixture
def replace_engine_in_workers(monkeypatch, tmp_path_factory):
    """The same, in each process that starts from now on."""

    def replace(name, function):
        folder = tmp_path_factory.mktemp("site")
        (folder / "sitecustomize.py").write_text(
            "from dataclasses import replace\n"
            "from truncdim_verify.running.engines import ENGINES\n"
            f"ENGINES[{name!r}] = replace(ENGINES[{name!r}], "
            f"target='tests.running.engines.faulty:{function}')\n"
        )
        monkeypatch.setenv("PYTHONPATH", f"{folder}{os.pathsep}{ROOT}")

    yield replace
    stop_idle_workers()
