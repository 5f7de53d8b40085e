import shutil

import pytest

from tests.support import ROOT, run_json


@pytest.mark.slow
def test_degenerate_cases_in_a_journal_of_version_1_are_judged_again(tmp_path):
    """It also has random numberings that follow trees which were skipped."""
    options = "--command", "echo 9", "--trees", 6, "--max-vertices", 5, "--graphs", "-k", "1,2"
    shutil.copy(ROOT / "tests/stored/journal-1-degenerate.jsonl", tmp_path / "journal.jsonl")
    resumed, fresh = (run_json("audit", *options, "--out", tmp_path, code=1)[0] for _ in range(2))
    assert resumed["coverage"] == fresh["coverage"]
    # 52 graphs have 1 to 5 vertices; 31 are connected, and 2 of those are tiny.
    # After them come the trees of 3 to 5 vertices from every root, in 20 ways.
    assert [finding["count"] for finding in resumed["findings"]] == [2 * (29 + 20), 2 * 2, 2 * 21]
