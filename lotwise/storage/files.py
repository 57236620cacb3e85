"""Read and write whole files, with failures in plain words."""

import codecs
import errno
import hashlib
import os
import re
import shutil
import stat
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lotwise.core.errors import UserError
from lotwise.core.text import _

LARGEST_FILE = 200_000_000
RESOURCES = Path(__file__).parent.parent / "resources"

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds
_ABANDONED_AFTER = 15 * 60
_DRAFT = re.compile(r"\.lotwise-[0-9a-f]{12}(\.[^.]*)?")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252 decodes nearly anything, so look for signs of another script, or of UTF-8 with a damaged byte.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{4}|[\xa1-\xff]{5}|[\xc2\xc3][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")


class FileError(UserError):
    """A file could not be read or written."""


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe has no size, so the read is bounded too.
            data = b"" if (size := os.fstat(file.fileno()).st_size) > LARGEST_FILE else file.read(LARGEST_FILE + 1)
    except OSError as error:
        # Windows refuses a folder as it does a protected file.
        cause = _cause(IsADirectoryError() if os.path.isdir(path) else error)  # noqa: PTH112
        raise FileError(_("Cannot read {file}: {cause}.").format(file=path.name or path, cause=cause)) from error
    if max(size, len(data)) > LARGEST_FILE:
        message = _("{file} is larger than the limit of {most} MB.")
        raise FileError(message.format(file=path.name, most=LARGEST_FILE // 1_000_000))
    return data


def marked_encoding(data: bytes) -> str | None:
    """The encoding that the first bytes show, if they do."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    return None


def decode(data: bytes) -> str:
    """Text by its byte-order mark; else UTF-16 by its zero bytes; else UTF-8; else Windows-1252.

    Raises `UnicodeDecodeError` where it is none of them.
    """
    if encoding := marked_encoding(data):
        return data.decode(encoding).lstrip("\ufeff")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        if _NOT_WESTERN.search(data):
            raise
        return data.decode("cp1252")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to. It takes the place of `path` in one step, and only if all went well."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".lotwise-{uuid.uuid4().hex[:12]}{target.suffix}"
    try:
        existing = target.exists()
        if existing and not stat.S_ISREG(target.stat().st_mode):
            raise OSError(_("it is a folder or a device, not a file"))
        if existing and not os.access(target, os.W_OK):
            raise PermissionError
        draft.touch(exist_ok=False)
        yield draft
        _patiently(lambda: _flush(draft))
        if existing:
            shutil.copymode(target, draft)
        _patiently(lambda: draft.replace(target))
        _clear_abandoned_drafts(target.parent)
    except OSError as error:
        raise FileError(_("Cannot write {file}: {cause}.").format(file=path.name, cause=_cause(error))) from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _patiently(step: Callable[[], object]) -> None:
    """On Windows a virus scanner holds each new file for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            step()
            return
        time.sleep(pause)
    step()


def _clear_abandoned_drafts(folder: Path) -> None:
    """What a killed save left. A recent draft may be another window's, or another computer's, still at work."""
    with suppress(OSError):
        for path in folder.glob(".lotwise-*"):
            with suppress(OSError):
                if _DRAFT.fullmatch(path.name) and time.time() - path.stat().st_mtime > _ABANDONED_AFTER:
                    path.unlink()


def _cause(error: OSError) -> str:
    if isinstance(error, FileNotFoundError):
        return _("there is no such file or folder")
    if isinstance(error, PermissionError):
        return _("it is protected, or open in another program")
    if isinstance(error, IsADirectoryError):
        return _("it is a folder or a device, not a file")
    return _("the disk is full") if error.errno == errno.ENOSPC else error.strerror or str(error)


def fingerprint(path: Path) -> str:
    """Changes when the content does, whatever the clock says. Empty where there is no file to read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""
