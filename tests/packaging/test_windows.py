import sys

import pytest

import contents
import licences


@pytest.mark.parametrize("name", ["LICENSE.txt", "LICENSE_PYTHON.txt"])
def test_pythons_licence_is_found_under_either_name(name, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", str(tmp_path))
    monkeypatch.setattr(licences.sysconfig, "get_path", lambda _name: str(tmp_path / "Lib"))
    with pytest.raises(SystemExit, match="licence"):
        licences._python_licence()
    (tmp_path / name).touch()
    assert licences._python_licence() == tmp_path / name


def test_wines_stand_ins_stay_out_of_the_application():
    names = "ucrtbase.dll", "icuuc.dll", "icudt78.dll", "bcryptprimitives.dll", "MSCMS.dll", "PySide6/Qt6Core.dll"
    assert [name for name in names if contents.is_used((name, "", "BINARY"))] == ["PySide6/Qt6Core.dll"]
