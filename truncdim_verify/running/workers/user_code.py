"""A user's function, which is loaded and called in workers only."""

import ast
import hashlib
import importlib
import importlib.util
import os
import pickle
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Any

from ...errors import InputError
from .pool import Outcome, Pool, Task
from .worker import new_role

LOAD_SECONDS = 120
# A call may need a new worker, which takes a moment to start.
STARTING_SECONDS = 0.5
_LIBRARIES = (sysconfig.get_path(kind) for kind in ("stdlib", "purelib", "platlib"))
_NOT_THEIRS = str(Path(__file__).parents[2]), "<", *_LIBRARIES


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
    def of(cls, function: str | Callable[..., Any]) -> "UserFunction":
        place = os.getcwd(), tuple(sys.path)
        if isinstance(function, str):
            if not all(function.rpartition(":")):
                raise InputError(f"expected path.py:name or module:name, not {function!r}")
            return cls(function, *place)
        return cls.of_object(function, function)

    @classmethod
    def of_object(cls, value: object, function: Callable[..., Any]) -> "UserFunction":
        """Any value that holds this function."""
        module = getattr(function, "__module__", None)
        name = f"{module}:{getattr(function, '__qualname__', type(function).__name__)}"
        return cls(name, os.getcwd(), tuple(sys.path), _pickled(value, module))

    @classmethod
    def of_file(cls, path: str) -> "UserFunction":
        """All the functions of a file, for `load_module`."""
        if not path.endswith(".py"):
            raise InputError("expected a .py file", source=path)
        return cls.of(f"{path}:*")

    @property
    def place(self) -> str:
        """The file or the module."""
        return self.name.rpartition(":")[0]

    def files(self) -> list[Path]:
        """Files that may hold its code."""
        return [Path(self.directory, p) for p in (self.place, self.place.replace(".", "/") + ".py")]

    def require_loadable(self, pool: Pool) -> None:
        value_of_loading(pool.run(Task(_try_loading, (self,), LOAD_SECONDS, self.role)), self.name)


def value_of_loading(outcome: Outcome, source: str) -> Any:
    """The value of a task that loads a user's code. If it failed, that code is bad input."""
    if outcome.failure:
        raise InputError(f"cannot be loaded: {outcome.message}", source=source)
    return outcome.value


def code_digest(paths: Iterable[Path]) -> str:
    """Changes when these files do, so that a resumed campaign tests the same code."""
    digest = hashlib.sha256()
    for path in paths:
        try:
            with path.open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError:
            continue
    return digest.hexdigest()


def _pickled(function: object, module_name: str | None) -> bytes:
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
def load_object(function: UserFunction) -> Any:
    _settle_in(function)
    return _named(function.name) if function.pickled is None else pickle.loads(function.pickled)


def load(function: UserFunction) -> Callable[..., Any]:
    loaded: Callable[..., Any] = load_object(function)
    if not callable(loaded):
        raise TypeError("it is not a function")
    return loaded


@contextmanager
def blaming_user(source: str, doing: str) -> Iterator[None]:
    """What their code raises becomes bad input, with the file and line where it last was."""
    try:
        yield
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        is_ours = isinstance(error, InputError)
        cause = error.cause if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        line = error.lineno if isinstance(error, SyntaxError) else None
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if not frame.filename.startswith(_NOT_THEIRS)]
        if theirs:
            source, line = theirs[-1].filename.removeprefix(os.getcwd() + os.sep), theirs[-1].lineno
        raise InputError(
            cause if is_ours else f"{doing}: {cause}", source=source, line=line
        ) from None


def load_module(file: UserFunction) -> Any:
    _settle_in(file)
    return _module_at(Path(file.place))


def _settle_in(function: UserFunction) -> None:
    os.chdir(function.directory)
    sys.path += [p for p in (function.directory, *function.search_path) if p not in sys.path]


def _named(name: str) -> Any:
    place, _, attributes = name.rpartition(":")
    module = _module_at(Path(place)) if place.endswith(".py") else importlib.import_module(place)
    return attrgetter(attributes)(module)


def _module_at(given: Path) -> Any:
    """A file is run as a script is, unless its relative imports need its package."""
    path = given.resolve()
    nodes = ast.walk(ast.parse(path.read_bytes(), given))
    levels = max((node.level for node in nodes if type(node) is ast.ImportFrom), default=0)
    root = path.parents[min(levels, len(path.parents) - 1)]
    while (root / "__init__.py").exists() and root != root.parent:
        root = root.parent
    if levels:
        sys.path[:] = [str(root), *sys.path, str(path.parent)]
        parts = path.relative_to(root).with_suffix("").parts
        return importlib.import_module(".".join(parts).removesuffix(".__init__"))
    sys.path[:] = [str(path.parent), *sys.path, str(root)]
    name = f"user_{path.stem}" if path.stem in sys.modules else path.stem
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec and spec.loader
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
