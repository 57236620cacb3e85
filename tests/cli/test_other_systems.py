"""What Windows reports in its own way."""

import subprocess
import sys
from pathlib import Path

import pytest

import lotwise
from lotwise.bundled.examples import example_path


def test_a_folder_is_called_a_folder(tmp_path, monkeypatch):
    def refuse(*_given):
        raise PermissionError

    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(lotwise.FileError, match="it is a folder"):
        lotwise.load(tmp_path)


@pytest.mark.parametrize("more", [(), ("--text",)])
def test_a_reader_that_stops_early_causes_no_complaint(more):
    command = [
        sys.executable,
        Path(lotwise.__file__).parents[1] / "main.py",
        "solve",
        example_path("falling_price"),
        *more,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stdout.close()
        assert (child.stderr.read(), child.wait()) == (b"", 141)
