import pytest

from truncdim_verify.engines.catalogue import ENGINES, Engine


@pytest.fixture
def replace_engine(monkeypatch):
    """Put a function of tests/engines/faulty.py in the place of an engine."""

    def replace(name, function):
        faulty = Engine(name, ENGINES[name].family, f"tests.engines.faulty:{function}")
        monkeypatch.setitem(ENGINES, name, faulty)

    return replace
