"""Names that look alike, and so may be one thing or two."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable

from ...errors import InputError

MISSING = frozenset(
    spelling
    for word in ("na", "n/a", "<NA>", "NaN", "nil", "none", "null", "\\N")
    for spelling in (word, word.lower(), word.upper(), word.title())
) - {"Na", "Nan"}
"""What programs write for a missing value."""
CELL_ERROR = re.compile(r"#(?:(?i:N/A)|NV|N/D)(?!\w)|#[¡¿]?[A-ZÄÖÜ][A-ZÄÖÜ/0_]+[!?]|Err:\d{3}")
"""What spreadsheets write for a formula that failed, in any language."""
SENTENCE = re.compile(r"\w+: .*|(?=.* [a-z])\S+(?: \S+){2,}")
"""A label with a colon, or three words that are not all capitalised as a name's would be."""
_NUMBER = re.compile(r"[-+−]?(?:\d[\d.,]*+|\.\d++)(?:[eE][-+]?\d+)?")
_WHOLE_NUMBER = re.compile(r"-?\d{1,15}(?:\.0+|(?:\.\d+)?[eE]\+\d\d)?")
_LEADING_ZEROS = re.compile(r"0(?<!\d0)(?<!\d\.0)0*(?=\d)")


def refuse_lookalikes(names: Collection[str], noun: str, line_of: Callable[[str], int]) -> None:
    """Such names come from a program's rewriting of one, far more often than by intent."""
    for name in names:
        if name.isalnum() and name.isascii():
            continue
        # Plain words with single spaces have no other spelling.
        is_tidy = name[:1].isalpha() and name.isprintable() and "  " not in name + " "
        if is_tidy and name.isascii():
            continue
        if "\n" in name:
            cause = "a name runs over several lines; is a quote missing?"
        elif (plain := plain_spelling(name)) != name and plain in names:
            cause = f"{plain!a} and {name!a} may be one {noun} or two; respell one of them"
        else:
            continue
        raise InputError(cause, line=line_of(name))


def refuse_cell_errors(names: Iterable[str], line_of: Callable[[str], int]) -> None:
    if error := next(filter(CELL_ERROR.fullmatch, names), None):
        raise InputError(f"{error!r} is a spreadsheet's error; mend the cell", line=line_of(error))


def plain_spelling(name: str) -> str:
    """pandas and spreadsheets write 1 as 1.0 or 1E+00, and pasted text has other spaces in it."""
    if _WHOLE_NUMBER.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return " ".join(unicodedata.normalize("NFC", name).split())


def near_namesakes(names: Collection[str]) -> list[str]:
    """A remark, if two of these distinct names differ only in letter case or leading zeros."""
    joined = "\0".join(names)
    folded = _LEADING_ZEROS.sub("", joined.casefold())
    if folded == joined:
        return []
    first_with: dict[str, str] = {}
    for name, key in zip(names, folded.split("\0"), strict=False):
        if (other := first_with.setdefault(key, name)) != name:
            difference = "letter case" if other.casefold() == name.casefold() else "leading zeros"
            return [f"{other!r} and {name!r} differ only in {difference}, and are kept apart"]
    return []


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def kind_of(name: str) -> str:
    """`letter`, `word`, or the name with 0 for each number in it."""
    if re.search(r"\d", name):
        return re.sub(r"\d+", "0", name)
    return "letter" if len(name) == 1 else "word"
