"""Both checkers as one file, which needs Python alone."""

from pathlib import Path

from . import checker, search_checker

_START = 'if __name__ == "__main__":\n'


def checker_source() -> str:
    first, second = (
        Path(str(module.__file__)).read_text(encoding="utf-8")
        for module in (checker, search_checker)
    )
    ending = f"\n\n{_START}    sys.exit(main(sys.argv[1:], Search))\n"
    return first.partition(_START)[0] + second + ending
