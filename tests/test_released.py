"""What a program could use of each release must still be there. In its list, `=` marks an optional argument."""

import inspect
import json
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from lotwise.released.paths import LEFT, MOVED

RELEASED = [
    pytest.param(module, names, id=f"{release.stem}-{module}")
    for release in sorted(Path(__file__).with_name("released").glob("names*.json"))
    for module, names in json.loads(release.read_text("utf-8")).items()
]


def takes(function, arguments):
    """Whether every call that was valid for `arguments` still is."""
    old = [argument.rstrip("=") for argument in arguments]
    now = [
        p for p in inspect.signature(function).parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    positional = [p.name for p in now if p.kind is not p.KEYWORD_ONLY]
    kept = [name for name in old if name in positional]
    needed = {p.name for p in now if p.default is p.empty}
    return set(old) <= {p.name for p in now} and needed <= set(arguments) and positional[: len(kept)] == kept


@pytest.mark.parametrize(("module", "names"), RELEASED)
def test_released_names_keep_their_place_and_their_arguments(module, names):
    found = import_module(module)
    for name, arguments in names.items():
        thing = reduce(getattr, name.split("."), found)
        assert arguments is None or takes(thing, arguments.split()), f"{name} took: {arguments}"


@pytest.mark.parametrize("arguments", ["b a", "a b c=", "a", "a b="])
def test_a_changed_signature_is_noticed(arguments):
    assert not takes(lambda a, b: None, arguments.split())


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_and_a_new_path_give_the_same_module(old, new):
    assert import_module(f"lotwise.{old}") is import_module(f"lotwise.{new}")


def test_a_name_that_left_its_module_is_the_same_object_in_both():
    for module, homes in LEFT.items():
        for home, names in homes.items():
            old, new = import_module(f"lotwise.{module}"), import_module(f"lotwise.{home}")
            assert all(getattr(old, name) is getattr(new, name) for name in names.split()), module


def in_a_new_python(program):
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[1], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_the_files_of_a_moved_package_are_loaded_once_whichever_path_comes_first():
    program = """
from lotwise.storage.importing import findings, limits
from lotwise.storage.exporting.report import Report
import lotwise.exporting.report, lotwise.tables.findings
print(Report is lotwise.exporting.report.Report, findings.Unsettled is lotwise.tables.findings.Unsettled)
"""
    assert in_a_new_python(program) == ["True", "True"]


def test_the_working_code_loads_no_adapter_and_no_old_path():
    program = """
import importlib, pathlib, sys
for path in pathlib.Path("lotwise").rglob("*.py"):
    if "released" not in path.parts:
        importlib.import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
ours = {name: module for name, module in sys.modules.items() if name.startswith("lotwise.")}
old = [name for name, module in ours.items() if module.__name__ != name or not module.__spec__.origin]
print(*old, *(name for name in ours if "released" in name))
"""
    assert sorted(in_a_new_python(program)) == ["lotwise.released", "lotwise.released.paths"]
