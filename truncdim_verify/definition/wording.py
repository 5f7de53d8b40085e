"""Numbers and lists in sentences."""

from collections.abc import Iterable


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def shortened(items: Iterable[object], most: int = 40, separator: str = ", ") -> str:
    texts = list(map(str, items))
    return separator.join(texts[:most] + ["…"] * (len(texts) > most)) or "none"
