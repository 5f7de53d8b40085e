"""A campaign as a JUnit report: one test for the campaign if it is clean, else one a finding."""

from ...running.campaigns.junit import Entry, junit_text
from .campaign import Audit
from .findings import finding_lines, headline
from .subjects import Subject, describe
from .trial import ORACLE_FAILURE


def audit_junit(audit: Audit, subject: Subject) -> str:
    entries = [
        Entry(
            finding.shrunk.group,
            "error" if finding.shrunk.verdict == ORACLE_FAILURE else "failure",
            finding.shrunk.verdict,
            headline(finding.shrunk),
            "\n".join(finding_lines(finding, subject.first_vertex)),
        )
        for finding in audit.findings
    ]
    undecided = (proof for proof in audit.proofs if proof.reason)
    entries += (Entry(f"k = {x.k}", "error", "undecided", str(x.reason)) for x in undecided)
    if audit.score.declined == audit.score.cases:
        entries.append(Entry("declined", "error", "declined", "every case was declined"))
    covered = (f"{name}: {family.cases} cases\n" for name, family in audit.score.coverage.items())
    title = f"truncdim audit {describe(subject)}"
    return junit_text(title, entries or [Entry("no finding")], "".join(covered))
