import os
import time
from pathlib import Path

import pytest

from lotwise.storage import files, project_file
from lotwise.storage.files import FileError, replacing
from lotwise.storage.project import Project, Scenario


def write(path, text):
    with replacing(path) as draft:
        draft.write_text(text, "utf-8")


@pytest.mark.parametrize(("refusals", "kept"), [(3, "new"), (100, "old")])
def test_a_save_outwaits_a_virus_scanner_but_not_for_ever(refusals, kept, tmp_path, monkeypatch):
    path, real, left = tmp_path / "plan", Path.replace, iter(range(refusals))
    write(path, "old")

    def held(draft, target):
        if next(left, None) is not None:
            raise PermissionError(13, "The process cannot access the file")
        return real(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(files, "_PAUSES", [0] * len(files._PAUSES))
    if kept == "old":
        with pytest.raises(FileError, match="open in another program"):
            write(path, "new")
    else:
        write(path, "new")
    assert [(each, each.read_text("utf-8")) for each in tmp_path.iterdir()] == [(path, kept)]


def test_only_the_old_drafts_of_killed_saves_are_cleared_away(tmp_path):
    ages = {".lotwise-0123456789ab.xlsx": 3600, ".lotwise-ba9876543210.lotwise": 5, ".lotwise-notes.txt": 3600}
    for name, age in ages.items():
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (time.time() - age,) * 2)
    write(tmp_path / "plan", "")
    assert {path.name for path in tmp_path.iterdir()} == {"plan", *list(ages)[1:]}


@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_brackets_and_escapes_in_names_do_not_count_wherever_the_text_is_sliced(size, monkeypatch):
    monkeypatch.setattr(project_file, "_SLICE", size)
    project = Project((Scenario('\\"' + "[" * 40 + '\\\\"', "falling_price", {"": "{" * 40 + "\\"}),))
    assert project_file.loads(project_file.dumps(project)) == project
    with pytest.raises(FileError, match="nested deeper"):
        project_file.loads('{"\\\\": ' + "[" * 40 + "]" * 40 + "}")
