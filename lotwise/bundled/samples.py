"""The stock list, the sales log and the open orders of a made-up shop, to try the import on."""

from itertools import count
from pathlib import Path

from lotwise.core.text import _
from lotwise.storage.files import RESOURCES, FileError, read_bytes, replacing

SAMPLES = tuple(RESOURCES / "samples" / name for name in ("stock.csv", "sales.csv", "orders.csv"))


def copy_samples(parent: Path) -> Path:
    """Into a new folder within `parent`, which is returned. Raises `FileError`."""
    names = (_("Lotwise samples") + (f" {number}" if number > 1 else "") for number in count(1))
    folder = next(parent / name for name in names if not (parent / name).exists())
    try:
        folder.mkdir()
    except OSError as error:
        raise FileError(_("Cannot make a folder in {folder}.").format(folder=parent)) from error
    for sample in SAMPLES:
        with replacing(folder / sample.name) as draft:
            draft.write_bytes(read_bytes(sample))
    return folder
