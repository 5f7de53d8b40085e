"""Results as a JUnit report, which CI systems show."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal
from xml.etree import ElementTree

_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class Entry:
    name: str
    outcome: Literal["failure", "error"] | None = None
    type: str = ""
    message: str = ""
    text: str = ""


def junit_text(title: str, entries: Iterable[Entry], output: str = "") -> str:
    suite = ElementTree.Element("testsuite", name=title)
    for entry in entries:
        test = ElementTree.SubElement(suite, "testcase", classname="truncdim", name=entry.name)
        if entry.outcome:
            detail = ElementTree.SubElement(
                test, entry.outcome, type=entry.type, message=entry.message
            )
            detail.text = entry.text
    for attribute, path in ("tests", "testcase"), ("failures", "*/failure"), ("errors", "*/error"):
        suite.set(attribute, str(len(suite.findall(path))))
    ElementTree.SubElement(suite, "system-out").text = output
    text = ElementTree.tostring(suite, encoding="unicode")
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _NOT_XML.sub("\ufffd", text) + "\n"
