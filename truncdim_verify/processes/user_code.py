"""A user's function, which is loaded and called in workers only."""

from __future__ import annotations

import importlib
import importlib.util
import os
import pickle
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any

from ..errors import InputError
from .pool import Pool, Task
from .worker import new_role

LOAD_SECONDS = 120


@dataclass(frozen=True)
class UserFunction:
    name: str
    """`path.py:name` or `module:name`, relative to `directory`."""
    directory: str
    search_path: tuple[str, ...]
    pickled: bytes | None = None
    role: str = field(default_factory=new_role)
    """Its workers serve nothing else, since it may have changed anything in them."""

    @classmethod
    def of(cls, function: str | Callable[..., Any]) -> UserFunction:
        place = os.getcwd(), tuple(sys.path)
        if isinstance(function, str):
            if not all(function.rpartition(":")):
                raise InputError(f"expected path.py:name or module:name, not {function!r}")
            return cls(function, *place)
        module = getattr(function, "__module__", None)
        name = f"{module}:{getattr(function, '__qualname__', type(function).__name__)}"
        return cls(name, *place, _pickled(function, module))

    def files(self) -> list[Path]:
        """Files that may hold its code."""
        place = self.name.rpartition(":")[0]
        return [Path(self.directory, p) for p in (place, place.replace(".", "/") + ".py")]

    def require_loadable(self, pool: Pool) -> None:
        outcome = pool.run(Task(_try_loading, (self,), LOAD_SECONDS, self.role))
        if outcome.failure:
            raise InputError(f"cannot be loaded: {outcome.message}", source=self.name)


def _pickled(function: Callable[..., Any], module_name: str | None) -> bytes:
    """By value if possible, since a worker may be unable to import a test module or a notebook."""
    import cloudpickle

    module = sys.modules.get(module_name or "")
    if module and module_name not in cloudpickle.list_registry_pickle_by_value():
        cloudpickle.register_pickle_by_value(module)
        try:
            return bytes(cloudpickle.dumps(function))
        except (TypeError, ValueError, pickle.PicklingError):
            pass  # It uses something such as a lock or a C library; import it by name instead.
        finally:
            cloudpickle.unregister_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(function))
    except (TypeError, ValueError, pickle.PicklingError) as error:
        raise InputError(f"the function cannot be sent to another process: {error}") from None


def _try_loading(function: UserFunction) -> None:
    load(function)


@lru_cache(maxsize=1)
def load(function: UserFunction) -> Callable[..., Any]:
    os.chdir(function.directory)
    sys.path += [p for p in (function.directory, *function.search_path) if p not in sys.path]
    loaded: Callable[..., Any] = (
        _named(function.name) if function.pickled is None else pickle.loads(function.pickled)
    )
    if not callable(loaded):
        raise TypeError("it is not a function")
    return loaded


def _named(name: str) -> Any:
    place, _, attributes = name.rpartition(":")
    module = _module_at(Path(place)) if place.endswith(".py") else importlib.import_module(place)
    return attrgetter(attributes)(module)


def _module_at(path: Path) -> Any:
    # As when a script is run, it can import the files beside it.
    sys.path.insert(0, str(path.resolve().parent))
    name = f"user_{path.stem}" if path.stem in sys.modules else path.stem
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec and spec.loader
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
