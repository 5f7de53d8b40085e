"""A campaign as a JUnit report: one test for the campaign if it is clean, else one a finding."""

import re
from xml.etree import ElementTree

from .campaign import Audit
from .findings import finding_lines, headline
from .subjects import Subject, describe
from .trial import ORACLE_FAILURE

_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def junit_text(audit: Audit, subject: Subject) -> str:
    suite = ElementTree.Element("testsuite", name=f"truncdim audit {describe(subject)}")
    for finding in audit.findings:
        mistake = finding.shrunk
        test = ElementTree.SubElement(suite, "testcase", classname="truncdim", name=mistake.group)
        kind = "error" if mistake.verdict == ORACLE_FAILURE else "failure"
        outcome = ElementTree.SubElement(
            test, kind, type=mistake.verdict, message=headline(mistake)
        )
        outcome.text = "\n".join(finding_lines(finding, subject.first_vertex))
    if not audit.findings:
        ElementTree.SubElement(suite, "testcase", classname="truncdim", name="no finding")
    for attribute, path in ("tests", "testcase"), ("failures", "*/failure"), ("errors", "*/error"):
        suite.set(attribute, str(len(suite.findall(path))))
    covered = (f"{name}: {family.cases} cases\n" for name, family in audit.score.coverage.items())
    ElementTree.SubElement(suite, "system-out").text = "".join(covered)
    text = ElementTree.tostring(suite, encoding="unicode")
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _NOT_XML.sub("\ufffd", text) + "\n"
