"""The errors that the package raises on purpose."""

import errno

NO_ROOM = errno.ENOSPC, errno.EFBIG, errno.EDQUOT


class InputError(ValueError):
    """A file, graph or argument cannot be used. The message says where and why."""

    excerpt: tuple[str, ...] = ()
    """Lines that point at the place."""

    def __init__(self, cause: str, *, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.source = source
        self.line = line

    def __str__(self) -> str:
        place = [self.source] if self.source else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


class NoRoomError(InputError):
    """An output does not fit on its disk."""


class UndecidedError(RuntimeError):
    """A limit was reached or a solver failed, so there is no proved answer."""


class FalseStatementError(UndecidedError):
    """An engine has said something that a check refutes."""


class LostWorkError(UndecidedError):
    """A worker or the lister of the cases has died. What was found before still stands."""


class InfeasibleError(ValueError):
    """No set is valid, so there is nothing to write."""
