"""Usage: python checker.py CERTIFICATE [--require A,B] [--forbid C,D]

The exit code is 0 if it is proved under just these conditions, 1 if not, and 2 if unreadable.
"""

import argparse
import csv
import sys

from .checker import check_file
from .row_checker import search_for
from .set_checker import RejectedError, require


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("certificate")
    for option in "--require", "--forbid":
        parser.add_argument(option, action="append", default=[], metavar="A,B")
    given = parser.parse_args(arguments)
    try:
        theorem = check_file(given.certificate, search_for)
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
