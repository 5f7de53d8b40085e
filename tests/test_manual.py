"""The examples in the manual run, print what it shows, and exit with 0 unless it says otherwise."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import truncdim_verify
from tests.support import ROOT
from truncdim_verify import parameters, reduction, testing

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language, quick=None):
    chosen = [
        pytest.param(page, id=page.name, marks=[] if page.name == quick else pytest.mark.slow)
        for page in PAGES
        if blocks(page, language)
    ]
    return pytest.mark.parametrize("page", chosen)


def shell(command, directory):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    return subprocess.run(
        command, shell=True, cwd=directory, env=os.environ | {"PATH": path}, **options
    )


def steady(output):
    """Without times, digests, and the choice among smallest sets."""
    return re.sub(
        r"\d+\.\d\d|-[0-9a-f]{8}\.|set: .*|○ optimal|note: compiling.*", "", output
    ).split()


@pytest.fixture
def directory(tmp_path):
    (tmp_path / "instances").symlink_to(ROOT / "instances")
    return tmp_path


@pages_with("console", quick="README.md")
def test_commands(page, directory):
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        finished = shell(command, directory)
        printed, stated = finished.stdout, re.search(r"# exits with (\d)$", command)
        assert steady(printed) == steady(shown), printed
        assert finished.returncode == (int(stated[1]) if stated else 0), command
        for replay in re.findall(r"replay: (.*)", printed):
            assert shell(replay, directory).returncode == 1


@pages_with("python")
def test_python(page, directory):
    for code in blocks(page, "python"):
        (directory / "test_example.py").write_text(code)
        runner = "python -m pytest -q" if "def test_" in code else "python"
        finished = shell(f"{runner} test_example.py", directory)
        assert finished.returncode == 0, finished.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, _, anchor in re.findall(r"\]\(([^)#]+)(#([^)]*))?\)", page.read_text()):
        text = (page.parent / target).read_text()
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert not anchor or anchor in [heading.lower().replace(" ", "-") for heading in headings]


def signature_text(module, name):
    signature = inspect.signature(getattr(module, name))
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return f"{name}{inspect.Signature(bare)}".replace("'", '"')


@pytest.mark.parametrize(
    "module", [truncdim_verify, parameters, reduction, testing], ids=lambda m: m.__name__
)
def test_the_signatures_are_the_real_ones(module):
    page = " ".join((ROOT / "docs" / "python.md").read_text().split())
    for name in module.__all__:
        is_function = inspect.isfunction(getattr(module, name))
        assert (signature_text(module, name) if is_function else name) in page


def test_the_file_of_claims(directory):
    [text] = blocks(ROOT / "docs" / "claims.md", "toml")
    (directory / "claims.toml").write_text(text)
    assert shell("truncdim claim --file claims.toml", directory).returncode == 0
