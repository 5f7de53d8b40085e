"""An external program as the subject. It runs in its worker's process group, and dies with it."""

from __future__ import annotations

import os
import re
import selectors
import shlex
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path

from ...errors import InputError
from ...io.formats import graph_text
from ...io.formats.writers import suffix_for
from ...running.workers import new_role
from ...running.workers.worker import describe_exit
from .case import Case
from .subjects import DECLINED, SHOWN_CHARACTERS, Reply

OUTPUT_LIMIT = 2**20
KEPT_ERROR_BYTES, SHOWN_ERROR_LINES = 4096, 12
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}")


@dataclass(frozen=True)
class CommandSubject:
    template: str
    feed: str = "pace"
    directory: str = field(default_factory=os.getcwd)
    role: str = field(default_factory=new_role)

    def __post_init__(self) -> None:
        try:
            words = shlex.split(self.template)
        except ValueError as error:
            raise InputError(f"the command cannot be split into arguments: {error}") from None
        if not words or not shutil.which(words[0]):
            raise InputError(f"the command {self.template!r} names no program that can be run")

    @property
    def first_vertex(self) -> int:
        return int(self.feed in ("pace", "dimacs"))

    def arguments(self) -> list[str]:
        return ["--command", self.template, *(["--feed", self.feed] if self.feed != "pace" else [])]

    def files(self) -> list[Path]:
        """Of the arguments, only the program and a script for it; others may be logs."""
        paths = [Path(self.directory, word) for word in shlex.split(self.template)]
        return [path for path in paths if os.path.isfile(path)][:2]

    def prepare(self) -> bool:
        os.chdir(self.directory)
        graph_text(Case(1, (), 1).graph(), self.feed)
        return True

    def answer(self, case: Case, scratch: str) -> Reply:
        path = Path(scratch, f"graph{suffix_for(self.feed)}")
        path.write_text(graph_text(case.graph(self.first_vertex), self.feed))
        words = [
            word.replace("{k}", str(case.k))
            .replace("{parameter}", case.parameter.name)
            .replace("{times}", str(case.parameter.times))
            .replace("{file}", str(path))
            for word in shlex.split(self.template)
        ]
        with (
            open(os.devnull if "{file}" in self.template else path, "rb") as stdin,
            subprocess.Popen(
                words, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE
            ) as run,
        ):
            output, errors = _collect(run)
            if len(output) > OUTPUT_LIMIT:
                run.kill()
                return Reply(verdict="unreadable-output", detail="it printed more than the limit")
        if run.returncode:
            # The scratch directory differs from run to run, and findings must not.
            said = errors.decode(errors="replace").replace(str(path), "{file}").strip().split("\n")
            ending = [line[:SHOWN_CHARACTERS] for line in said[-SHOWN_ERROR_LINES:]]
            detail = f"it {describe_exit(run.returncode)}: {ending[-1]}".removesuffix(": ")
            return Reply(verdict="crash", detail=detail, traceback="\n".join(ending) or None)
        text = output.decode("utf-8-sig", errors="replace")
        return self._parse(text.replace(str(path), "{file}"))

    def _parse(self, output: str) -> Reply:
        lines = [line for line in output.splitlines() if not line.lstrip().startswith("c")]
        words = " ".join(lines).replace(",", " ").split()
        if words[:1] == ["decline"]:
            return Reply(verdict=DECLINED)
        junk = [word for word in words if not _NUMBER.fullmatch(word)]
        if junk or not words:
            printed = repr(junk[0][:SHOWN_CHARACTERS]) if junk else "nothing"
            detail = f"it printed {printed} where a number was expected"
            return Reply(verdict="unreadable-output", detail=detail)
        size, *vertices = map(int, words)
        return Reply(size, tuple(v - self.first_vertex for v in vertices) if vertices else None)


def _collect(process: subprocess.Popen[bytes]) -> tuple[bytearray, bytearray]:
    """Standard output and the end of standard error, until the program ends or passes the limit."""
    output, errors = bytearray(), bytearray()
    with selectors.DefaultSelector() as selector:
        for stream, buffer in (process.stdout, output), (process.stderr, errors):
            assert stream is not None
            selector.register(stream, selectors.EVENT_READ, buffer)
        while selector.get_map() and len(output) <= OUTPUT_LIMIT:
            # Something that it left running may hold the pipes open after it has ended.
            has_ended = process.poll() is not None
            ready = selector.select(0 if has_ended else 0.05)
            if has_ended and not ready:
                break
            for key, _ in ready:
                if chunk := os.read(key.fd, 2**16):
                    key.data.extend(chunk)
                    del errors[:-KEPT_ERROR_BYTES]
                else:
                    selector.unregister(key.fileobj)
    return output, errors
