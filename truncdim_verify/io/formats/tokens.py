"""A stream of tokens with one of look-ahead, for the formats that nest."""

import re

from ...errors import InputError
from .source import Source


class Tokens:
    """`pattern` skips what is blank, then matches one named group, whose name is the kind."""

    def __init__(self, source: Source, pattern: re.Pattern[str]) -> None:
        self.source, self._pattern = source, pattern
        self.kind = self.text = ""
        self.start = self.end = self._previous_end = self._counted = 0
        self._line = 1
        self.take()

    def take(self) -> str:
        """The text of the current token, which is then left behind. At the end it is empty."""
        taken, self._previous_end = self.text, self.end
        match = self._pattern.match(self.source.text, self.end)
        if match and match.lastgroup:
            self.kind, self.text = match.lastgroup, match[match.lastgroup]
            self.start, self.end = match.span(self.kind)
        else:
            self.kind, self.text = "end", ""
        return taken

    def skip(self, *marks: str) -> bool:
        found = self.text in marks
        if found:
            self.take()
        return found

    def expect(self, mark: str) -> None:
        if not self.skip(mark):
            raise self.unexpected(repr(mark))

    def take_nested(self, closer: str) -> str:
        """What stands between the current bracket and its partner, with any such pairs inside."""
        depth = 0
        brackets = re.compile(f"[{re.escape(self.text + closer)}]")
        for bracket in brackets.finditer(self.source.text, self.start):
            depth += -1 if bracket[0] == closer else 1
            if depth == 0:
                content, self.end = self.source.text[self.end : bracket.start()], bracket.end()
                self.take()
                return content
        raise self.error(f"this {self.text!r} is never closed; is the file cut off?")

    @property
    def gap(self) -> str:
        """What was skipped before the current token."""
        return self.source.text[self._previous_end : self.start]

    @property
    def line(self) -> int:
        self._line += self.source.text.count("\n", self._counted, self.start)
        self._counted = self.start
        return self._line

    def unexpected(self, wanted: str) -> InputError:
        found = f"not {self.text[:40]!r}" if self.text else "but the text ends; is it cut off?"
        return self.error(f"expected {wanted}, {found}")

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)
