"""Usage: python checker.py CERTIFICATE [--require A,B] [--forbid C,D]

The exit code is 0 if it is proved under just these conditions, 1 if not, and 2 if unreadable.
"""

import argparse
import csv
import sys
from collections.abc import Callable

from .json_lines import MAX_BYTES
from .rule_reader import RejectedError


def say(line: str) -> None:
    """A certificate must not be able to move the cursor, or to start a line of its own."""
    print("".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in line))


def main(arguments: list[str], proved_by: Callable[[bytes, set[str], set[str]], list[str]]) -> int:
    """`proved_by` takes the certificate and the names of the required and forbidden vertices."""
    parser = argparse.ArgumentParser()
    parser.add_argument("certificate")
    for option in "--require", "--forbid":
        parser.add_argument(option, action="append", default=[], metavar="A,B")
    given = parser.parse_args(arguments)
    required, forbidden = (
        {name for row in csv.reader(rows, skipinitialspace=True) for name in row}
        for rows in (given.require, given.forbid)
    )
    try:
        with open(given.certificate, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        for sentence in proved_by(data, required, forbidden):
            say(f"proved: {sentence}")
    except RejectedError as error:
        say(f"rejected: {error}")
        return 1
    except OSError as error:
        print(f"{given.certificate}: cannot be read: {error.strerror}", file=sys.stderr)
        return 2
    return 0
