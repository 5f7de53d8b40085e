"""A checker as one file, which needs Python alone and holds only what its certificate needs."""

import ast
import re
from pathlib import Path

from .checkers.stored_formats import CERTIFICATE, CHECKERS

_FOLDER = Path(__file__).with_name("checkers")
_OWN_IMPORT = re.compile(r"(?m)^from (\.+)([\w.]+) import (?:\([^)]*\)|.*)\n")


def checker_source(stored_format: str = CERTIFICATE) -> str:
    """The parts follow each other, so they need not import each other."""
    module, function = CHECKERS[stored_format]
    texts: dict[Path, str] = {}
    for part in module, "program":
        _add_with_imports(_FOLDER / f"{part.replace('.', '/')}.py", texts)
    source = "\n\n".join(texts.values())
    _require_distinct_names(source)
    return f'{source}\n\nif __name__ == "__main__":\n    sys.exit(main(sys.argv[1:], {function}))\n'


def _add_with_imports(path: Path, texts: dict[Path, str]) -> None:
    if path not in texts:
        text = path.read_text(encoding="utf-8")
        for dots, name in _OWN_IMPORT.findall(text):
            _add_with_imports(path.parents[len(dots) - 1] / f"{name.replace('.', '/')}.py", texts)
        texts[path] = _OWN_IMPORT.sub("", text)


def _require_distinct_names(source: str) -> None:
    """In one file, a later part would silently take over an earlier one's name."""
    names = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += (x.id for t in targets for x in ast.walk(t) if isinstance(x, ast.Name))
    if twice := {name for name in names if names.count(name) > 1}:
        raise AssertionError(f"two parts of the checker define {min(twice)}")
