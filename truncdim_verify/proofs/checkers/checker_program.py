"""Usage: python checker.py CERTIFICATE [--require A,B] [--forbid C,D]

The exit code is 0 if it is proved under just these conditions, 1 if not, and 2 if unreadable.
"""

import argparse
import csv
import sys

from .checker import MAX_BYTES, check
from .row_checker import search_for
from .rule_reader import RejectedError, require
from .theorem_checker import THEOREM_FORMAT, check_theorems, theorem_text


def is_about_all_lengths(data: bytes) -> bool:
    """This only chooses the checker, which then reads the heading for itself."""
    return f'"format":"{THEOREM_FORMAT}"'.encode() in b"".join(data[:100].split())


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("certificate")
    for option in "--require", "--forbid":
        parser.add_argument(option, action="append", default=[], metavar="A,B")
    given = parser.parse_args(arguments)
    try:
        with open(given.certificate, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        if is_about_all_lengths(data):
            require(not given.require and not given.forbid, "a theorem has no conditions")
            print("\n".join(f"proved: {theorem_text(checked)}" for checked in check_theorems(data)))
            return 0
        theorem = check(data, search_for)
        for rows, held in (given.require, theorem.required), (given.forbid, theorem.forbidden):
            asked = {name for row in csv.reader(rows, skipinitialspace=True) for name in row}
            failure = f"--require and --forbid must give its conditions, as it shows {theorem}"
            require(asked == {theorem.names[v] for v in held}, failure)
        print(f"proved: {theorem}")
    except RejectedError as error:
        print(f"rejected: {error}")
        return 1
    except OSError as error:
        print(f"{given.certificate}: cannot be read: {error.strerror}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
