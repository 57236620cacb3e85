import errno
import json
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotwise.analysis.scenarios import solve_scenario
from lotwise.storage import project_file
from lotwise.storage.files import LARGEST_FILE, FileError
from lotwise.storage.project import Project, Scenario

PROJECT = Project(
    (Scenario("Café <b>", "falling_price", {"demand": 5, "horizon": {"value": 2, "unit": "week"}}, "A note"),),
    "Spring",
    "€",
)
HEAD = '{"format": "lotwise-project", "version": 1, '
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=12,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.lotwise"


@given(st.dictionaries(st.text(), JSON, max_size=4), st.text())
def test_any_inputs_come_back_as_they_were_saved(inputs, name):
    project = Project((Scenario(name, "sixth_model", inputs, extra={"colour": [1]}),), name, extra={"author": "x"})
    assert project_file.loads(project_file.dumps(project)) == project


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_a_file_opens_in_any_usual_encoding(path, encoding):
    path.write_bytes(project_file.dumps(PROJECT).replace("\n", "\r\n").encode(encoding))
    assert project_file.load(path) == PROJECT


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("name,demand\nRice,5", "import"),
        ('{"format": "other"}', "not a Lotwise project"),
        (HEAD + '"scenarios": [{"name": "A', "cut short at line 1"),
        (HEAD + '\n"scenarios": [,]}', "line 2"),
        ('{"format": "lotwise-project", "version": 2}', "version 2, from a newer Lotwise"),
        ('{"format": "lotwise-project", "version": true}', '"version"'),
        (HEAD + '"scenarios": {}}', '"scenarios" must be a list'),
        (HEAD + '"scenarios": [{"model": "x", "inputs": []}]}', r'"scenarios\[0\].inputs"'),
        (HEAD + '"scenarios": [], "name": "A", "name": "B"}', '"name" twice'),
        pytest.param(HEAD + '"scenarios": ' + "[" * 100_000, "nested deeper", id="unclosed nesting"),
        pytest.param(HEAD + '"x": ' + "[[]," * 2000 + "1" + "]" * 2000 + "}", "nested deeper", id="nesting"),
        pytest.param(HEAD + '"x": ' + "9" * 5000 + "}", "digits", id="long number"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(path, content, cause):
    path.write_text(content)
    with pytest.raises(FileError, match=f"plan.lotwise.*{cause}"):
        project_file.load(path)


@pytest.mark.parametrize("name", ["Москва".encode("cp1251"), "北京仓库".encode("gbk"), "Café".encode() + b"\xeb"])
def test_another_code_page_is_refused_not_garbled(path, name):
    path.write_bytes(HEAD.encode() + b'"scenarios": [],\n"name": "' + name + b'"}')
    with pytest.raises(FileError, match="Line 2 is not UTF-8"):
        project_file.load(path)


def test_brackets_in_a_name_are_not_nesting():
    project = Project(name='\\"' + "[{" * 100)
    assert project_file.loads(project_file.dumps(project)) == project


def test_a_file_past_the_size_limit_is_not_read(path):
    with path.open("wb") as file:
        file.truncate(LARGEST_FILE + 1)
    with pytest.raises(FileError, match="200 MB"):
        project_file.load(path)


def test_what_strict_json_cannot_hold_is_saved_as_text(path):
    text = HEAD + '"scenarios": [{"name": "\\ud83d", "model": "m", "inputs": {"a": NaN, "b": [1e999]}}]}'
    project_file.save(project_file.loads(text), path)
    scenario = json.loads(path.read_text("utf-8"))["scenarios"][0]
    assert (scenario["name"], scenario["inputs"]) == ("\ud83d", {"a": "NaN", "b": ["Infinity"]})


def test_a_failed_save_leaves_the_old_file_and_nothing_else(path, monkeypatch):
    project_file.save(PROJECT, path)

    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="disk is full"):
        project_file.save(Project(), path)
    assert project_file.load(path) == PROJECT
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX's")
def test_saving_keeps_a_link_and_the_mode(path):
    path.touch(0o640)
    link = path.with_name("link.lotwise")
    link.symlink_to(path)
    project_file.save(PROJECT, link)
    assert link.is_symlink()
    assert project_file.load(path) == PROJECT
    assert path.stat().st_mode & 0o777 == 0o640


def test_a_file_of_format_version_1_opens_whole():
    source = Path(__file__).with_name("version_1.lotwise")
    assert json.loads(project_file.dumps(project_file.load(source))) == json.loads(source.read_text("utf-8"))
    assert all(solve_scenario(each.model, each.inputs).value > 0 for each in project_file.load(source).scenarios)
