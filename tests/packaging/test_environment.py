import subprocess
import sys

import pytest

import environment
from steps import StepError


def declare(root, *dependencies):
    text = f"[project]\ndependencies = {list(dependencies)}\noptional-dependencies = {{test = ['pytest']}}\n"
    (root / "pyproject.toml").write_text(text)


@pytest.fixture
def installs(monkeypatch, tmp_path):
    """What pip was asked for. The environments are real, but have no pip."""
    asked = []
    real_run = environment.run
    monkeypatch.setattr(environment, "find_spec", lambda name: object())
    monkeypatch.setattr(environment, "run", lambda *command: real_run(*command, "--without-pip"))
    monkeypatch.setattr(environment, "pip_install", lambda python, *wanted: asked.append(wanted))
    declare(tmp_path, "numpy>=2")
    return asked


def fail_once(monkeypatch, root, failure, expected):
    def pip_install(python, *wanted):
        (root / ".venv/leftover").touch()
        raise failure

    with monkeypatch.context() as patch:
        patch.setattr(environment, "pip_install", pip_install)
        with pytest.raises(expected):
            environment.prepare("test", root=root)


def test_the_first_run_sets_up_and_the_second_does_nothing(installs, tmp_path, capfd):
    python = environment.prepare(root=tmp_path)
    assert capfd.readouterr().out == ""
    assert environment.prepare(root=tmp_path) == python
    assert (installs, capfd.readouterr().err) == ([("numpy>=2",)], "")
    assert subprocess.check_output([python, "-c", "import sys; print(sys.prefix)"], text=True).endswith(".venv\n")


def test_extras_are_added_once(installs, tmp_path):
    for extras in ([], ["test"], [], ["test"]):
        environment.prepare(*extras, root=tmp_path)
    assert installs == [("numpy>=2",), ("numpy>=2", "pytest")]


def test_a_changed_requirement_is_installed_and_so_is_the_change_back(installs, tmp_path):
    for requirement in ("numpy<2", "numpy>=2", "numpy<2"):
        declare(tmp_path, requirement)
        environment.prepare(root=tmp_path)
    assert installs == [("numpy<2",), ("numpy>=2",), ("numpy<2",)]


def test_an_interrupted_set_up_starts_again_from_nothing(installs, tmp_path, monkeypatch):
    environment.prepare(root=tmp_path)
    fail_once(monkeypatch, tmp_path, KeyboardInterrupt, KeyboardInterrupt)
    environment.prepare(root=tmp_path)
    assert len(installs) == 2
    assert not (tmp_path / ".venv/leftover").exists()


def test_a_failed_download_keeps_what_worked_and_is_tried_again(installs, tmp_path, monkeypatch):
    environment.prepare(root=tmp_path)
    fail_once(monkeypatch, tmp_path, StepError, StepError)
    environment.prepare(root=tmp_path)
    assert len(installs) == 1
    environment.prepare("test", root=tmp_path)
    assert installs[1:] == [("numpy>=2", "pytest")]


@pytest.mark.parametrize("change", ["gone", "older"])
def test_an_environment_of_another_python_is_made_anew(installs, tmp_path, change):
    python = environment.prepare(root=tmp_path)
    if change == "gone":
        python.unlink()
    else:
        (tmp_path / ".venv/pyvenv.cfg").write_text(f"version = 3.{sys.version_info.minor - 1}.0\n")
    assert environment.prepare(root=tmp_path).exists()
    assert len(installs) == 2
