"""Graphs with their sensors, drawn as text or, with the extra `[plot]`, as pictures."""

import os
from importlib.util import find_spec
from pathlib import PurePath

from ...errors import InputError

PICTURE_FORMATS = ("svg", "png", "pdf")


class MissingGlyphsWarning(UserWarning):
    """A picture was written, but some of its text cannot be read."""


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def picture_format(path: str | os.PathLike[str]) -> str:
    """The kind of picture that a path asks for, if it can be drawn here."""
    if not can_plot():
        raise InputError("pictures need the extra [plot]: pip install '.[plot]' in a checkout")
    kind = PurePath(path).suffix.lower().removeprefix(".")
    if kind not in PICTURE_FORMATS:
        raise InputError("a picture's name must end in .svg, .png or .pdf", source=os.fspath(path))
    return kind
