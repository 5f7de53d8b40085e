"""The functions of the user's own files. They run in a worker that is killed at the time limit."""

import ast
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Rational, Real
from pathlib import Path
from typing import Any

from .... import clock
from ....definition import Parameter
from ....definition.defining import Definition, Outline
from ....errors import InputError
from ....graphs.building import Graph
from ....running.engines import Limits
from ....running.workers import Failure, Pool, Task, stop_idle_workers, user_code
from ....running.workers.user_code import STARTING_SECONDS, UserFunction, blaming_user, load_module
from ....running.workers.user_parameters import own_kind
from . import arithmetic
from .arithmetic import Between, NotKnownError, fixed
from .lists import Vertex
from .vocabulary import VALUE_NAMES, built_in

MAX_DENOMINATOR = 10**6
# A file that brought in one of these with `import *` before it was built in keeps its meaning.
LATER_WORDS = {"blocks", "strong_supports", "with_degree", "is_open_twin_free", "log"}
LATER_WORDS |= {"cacti", "block_graphs", "outerplanar", "maximal_outerplanar"}
LATER_WORDS |= {"gamma_tid", "gamma_sid", "gamma_dld", "gamma_lid", "psi", "msdim"}


@dataclass(frozen=True)
class Defined:
    """A name that a file spells out is the user's, even if a built-in has it too."""

    files: tuple[UserFunction, ...] = ()
    names: frozenset[str] = frozenset()
    clashes: tuple[tuple[str, str], ...] = ()
    """Each name that has two meanings, with a sentence on which is used."""
    parameters: tuple[tuple[str, Parameter], ...] = ()
    """`names` are those of the functions alone."""

    @classmethod
    def load(cls, given: Sequence[str | tuple[str, Definition]], limits: Limits) -> "Defined":
        """From the paths of files, and from named definitions."""
        files = tuple(UserFunction.of_file(path) for path in given if isinstance(path, str))
        names, clashes, places = frozenset[str](), (), {}
        if files:
            with Pool(1) as pool:
                outcome = pool.run(Task(_names, (files,), user_code.LOAD_SECONDS, files[0].role))
            if outcome.error:
                raise outcome.error
            names, clashes, places = user_code.value_of_loading(outcome, files[-1].place)
        for name, definition in (pair for pair in given if not isinstance(pair, str)):
            if not isinstance(definition, Definition):
                raise InputError(f"{name} is no ByDistances, ByRows or ByTest; put it in a file")
            _require_free(name)
            places[name] = definition, definition.outline
        parameters = tuple(
            (name, Parameter(own_kind(place, limits.seconds, limits.megabytes, name, outline)))
            for name, (place, outline) in places.items()
        )
        return cls(files, names - places.keys(), clashes, parameters)

    @property
    def meanings(self) -> dict[str, Parameter | None]:
        return dict.fromkeys(self.names) | dict(self.parameters)

    def release(self) -> None:
        """Stop the worker that this process keeps for the files."""
        if self.files:
            stop_idle_workers(self.files[0].role)

    def call(
        self, pool: Pool, name: str, arguments: list[Any], keywords: dict[str, Any], seconds: float
    ) -> Any:
        _require_exact([arguments, list(keywords.values())])
        given = self.files, name, arguments, keywords
        job = pool.submit(Task(_call, given, seconds + STARTING_SECONDS, self.files[0].role))
        pool.hurry(job)
        outcome = pool.wait(job)
        if outcome.failure is Failure.TIME:
            raise clock.OutOfTimeError
        if outcome.failure:
            raise outcome.error or NotKnownError(f"{name} gave no answer: {outcome.message}")
        return outcome.value


def _require_free(name: str, source: str | None = None) -> None:
    if name in ("dim", "f"):
        raise InputError(f"{name} is a built-in name; choose another", source=source)


def _require_exact(value: Any) -> None:
    if isinstance(fixed(value), Between):
        raise NotKnownError
    for item in value if isinstance(value, list) else ():
        _require_exact(item)


def _names(files: tuple[UserFunction, ...]) -> object:
    functions, clashes, places = _functions(files)
    return frozenset(functions), tuple(clashes.items()), places


@lru_cache(maxsize=1)
def _functions(
    files: tuple[UserFunction, ...],
) -> tuple[dict[str, Callable[..., Any]], dict[str, str], dict[str, tuple[str, Outline]]]:
    """By name: each function, each clash, and the place and outline of each parameter."""
    functions: dict[str, Callable[..., Any]] = {}
    clashes: dict[str, str] = {}
    places: dict[str, tuple[str, Outline]] = {}
    for file in files:
        path = file.place
        with blaming_user(path, "cannot be loaded"):
            members = vars(load_module(file))
            starred = _starred(Path(file.directory, path), members) - LATER_WORDS
        for name, member in members.items():
            if name.startswith("_") or not (callable(member) or isinstance(member, Definition)):
                continue
            is_built_in = name in built_in() or name in VALUE_NAMES
            if is_built_in and name in starred:
                clashes[name] = f"{name} is the built-in, not the one that {path} imports with *"
                continue
            _require_free(name, path)
            if is_built_in or functions.get(name, member) is not member:
                other = "the built-in" if is_built_in else "that of an earlier file"
                clashes[name] = f"{name} is the function of {path}, not {other}"
            functions[name] = member
            places.pop(name, None)
            if isinstance(member, Definition):
                places[name] = f"{path}:{name}", member.outline
    return functions, clashes, places


def _starred(path: Path, members: dict[str, Any]) -> set[str]:
    """The names that only `import *` has brought in."""
    unspelled, has_star = set(members), False
    for node in ast.walk(ast.parse(path.read_bytes())):
        match node:
            case ast.alias(name="*"):
                has_star = True
            case ast.alias():
                unspelled.discard(node.asname or node.name)
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                unspelled.discard(name)
    for statement in ast.parse(path.read_bytes()).body:
        if not isinstance(statement, ast.FunctionDef | ast.ClassDef):
            names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
            unspelled -= {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return unspelled if has_star else set()


def _call(
    files: tuple[UserFunction, ...], name: str, arguments: list[Any], keywords: dict[str, Any]
) -> Any:
    try:
        function = _loaded(files)[name]
        given = _to_user(arguments), {word: _to_user(x) for word, x in keywords.items()}
        return _from_user(function(*given[0], **given[1]))
    except InputError as error:
        raise InputError(error.cause) from None
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(f"it raised {type(error).__name__}: {error}") from None


@lru_cache(maxsize=1)
def _loaded(files: tuple[UserFunction, ...]) -> dict[str, Callable[..., Any]]:
    """The files have been seen to load in time, so doing it again costs no case anything."""
    with clock.stopped(clock.LOADING):
        Graph([], []).to_networkx()
        return _functions(files)[0]


def _to_user(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_to_user, value))
    if isinstance(value, Vertex):
        return int(value)
    return value.to_networkx() if isinstance(value, Graph) else value


def _from_user(value: Any) -> Any:
    if getattr(value, "shape", None) == ():
        value = value.item()
    if isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return arithmetic.exact(int(value))
    if isinstance(value, float) and math.isfinite(value):
        # n / 3 is meant as a third, and not as the float that is nearest to it.
        simple = Fraction(value).limit_denominator(MAX_DENOMINATOR)
        return arithmetic.exact(simple if float(simple) == value else Fraction(value))
    if isinstance(value, Real):
        return arithmetic.exact(Fraction(value) if isinstance(value, Rational) else float(value))
    if isinstance(value, list | tuple | set | frozenset | range):
        return list(map(_from_user, value))
    if hasattr(value, "is_directed"):
        adjacency = Graph.from_networkx(value).adjacency
        return Graph(range(len(adjacency)), adjacency)
    raise InputError(f"it returned {type(value).__name__}, which is no number, list or graph")
