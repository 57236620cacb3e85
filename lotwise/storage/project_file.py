"""The project file: UTF-8 JSON that holds inputs and choices, never results. See docs/reference/file-format.md."""

import json
import math
import re
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from lotwise.core.formatting import number
from lotwise.core.progress import Progress, no_progress
from lotwise.core.text import _
from lotwise.storage.files import LARGEST_FILE, FileError, decode, read_bytes, replacing
from lotwise.storage.project import Project, Scenario

FORMAT = "lotwise-project"
VERSION = 1
SUFFIX = ".lotwise"
DEEPEST = 32
MOST_SCENARIOS = 200_000
MOST_CONTAINERS = 6_000_000

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_STRINGS = re.compile(rb'"[^"]*"')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_NO_BACKSLASH = re.compile(r"[^\\]")
_SLICE = 1 << 20
_GROUPS_AT_ONCE = 200
_AS_LISTS = bytes.maketrans(b"{}", b"[]")


def load(path: Path, progress: Progress = no_progress) -> Project:
    """Raises `FileError`. Faults within a scenario's inputs are left for its model to find."""
    data = read_bytes(path)
    try:
        return loads(decode(data), progress)
    except UnicodeDecodeError as error:
        cause = _("Line {line} is not UTF-8 text. If this is a Lotwise project, save it as UTF-8.")
        cause = cause.format(line=data.count(b"\n", 0, error.start) + 1)
    except FileError as error:
        cause = str(error)
    raise FileError(_("Cannot open {file}. {cause}").format(file=path.name, cause=cause))


def save(project: Project, path: Path, progress: Progress = no_progress) -> None:
    """Written piece by piece: joining the text of a catalogue would hold the GIL, and the window with it."""
    with replacing(path) as draft, draft.open("wb", buffering=1 << 20) as file:
        # Half a surrogate pair cannot be UTF-8, and its backslash form is its JSON escape.
        file.writelines(piece.encode("utf-8", "backslashreplace") for piece in _pieces(project, progress))
        if file.tell() > LARGEST_FILE or len(project.scenarios) > MOST_SCENARIOS:
            raise FileError(_("The project is too large to be opened again. Delete some scenarios, then save."))


def loads(text: str, progress: Progress = no_progress) -> Project:
    content = _parse(text, progress)
    if not isinstance(content, dict) or content.pop("format", None) != FORMAT:
        raise FileError(_('It is not a Lotwise project: "format" is not "{format}".').format(format=FORMAT))
    version = content.pop("version", None)
    if type(version) not in (int, float) or not version >= 1 or (version < math.inf and version % 1):
        raise FileError(_('"version" must be a whole number, at least 1.'))
    if version > VERSION:
        message = _("It has format version {version}, from a newer Lotwise; this one reads version {known}.")
        raise FileError(message.format(version=version, known=VERSION))
    entries = _take(content, "scenarios", list, "")
    if len(entries) > MOST_SCENARIOS:
        raise FileError(_("It has more than the limit of {most} scenarios.").format(most=number(MOST_SCENARIOS)))
    scenarios = tuple(_scenario(entry, at) for at, entry in enumerate(entries))
    return Project(scenarios, _take(content, "name", str, "", ""), _take(content, "currency", str, "", ""), content)


def dumps(project: Project, progress: Progress = no_progress) -> str:
    return "".join(_pieces(project, progress))


def _pieces(project: Project, progress: Progress) -> Iterator[str]:
    scenarios = [
        {"name": each.name, "model": each.model, **_unless_empty(notes=each.notes), **each.extra, "inputs": each.inputs}
        for each in project.scenarios
    ]
    head = {"format": FORMAT, "version": VERSION, **_unless_empty(name=project.name, currency=project.currency)}
    yield from _indented({**head, **project.extra, "scenarios": scenarios}, 0, progress)
    yield "\n"


def _parse(text: str, progress: Progress) -> Any:
    if not (first := re.search(r"\S", text)):
        raise FileError(_("It is empty."))
    if first[0] != "{":
        raise FileError(
            _("It is not a Lotwise project, which starts with a curly bracket. To read a table, import it.")
        )
    groups, read = _check_shape(text, progress), count()

    def group(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        # Being Python, this also lets go of the GIL, which the parser would hold to the end of the file.
        if not (done := next(read)) % _GROUPS_AT_ONCE:
            progress(min(done / groups, 1))
        return _unique_keys(pairs)

    try:
        # NaN and Infinity stay as text, so that checking can name their place and saving stays strict JSON.
        return json.loads(text, parse_constant=str, object_pairs_hook=group)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        message = (
            _("It is cut short at line {line}, column {column}.")
            if cut
            else _("It is not valid JSON at line {line}, column {column}.")
        )
        raise FileError(message.format(line=error.lineno, column=error.colno)) from error
    except ValueError as error:
        raise FileError(_("It holds a number with thousands of digits.")) from error


def _structure(text: str, progress: Progress) -> bytes:
    """The brackets outside strings, found a slice at a time so as not to hold the GIL."""
    found, start, in_string = [], 0, b""
    while start < len(text):
        progress(0)
        # A slice never ends within an escape.
        last = _NO_BACKSLASH.search(text, start + _SLICE)
        end = last.end() if last else len(text)
        unescaped = text[start:end].encode("utf-8", "replace").replace(b"\\\\", b"").replace(b'\\"', b"")
        marks = in_string + unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
        brackets, in_string, _rest = _STRINGS.sub(b"", marks).partition(b'"')
        found.append(brackets)
        start = end
    return b"".join(found)


def _check_shape(text: str, progress: Progress) -> int:
    """Refuse what would exhaust the parser's stack or the memory. Gives the number of groups of values."""
    structure = _structure(text, progress)
    brackets = structure.translate(_AS_LISTS)
    if brackets.count(b"[") > MOST_CONTAINERS:
        raise FileError(_("It has more than the limit of {most} lists and rows.").format(most=number(MOST_CONTAINERS)))
    for _level in range(DEEPEST):
        brackets = brackets.replace(b"[]", b"")
    if b"[]" in brackets or b"[" * DEEPEST in brackets:
        raise FileError(_("It is nested deeper than the limit of {most} levels.").format(most=DEEPEST))
    return structure.count(b"{")


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content = dict(pairs)
    if len(content) < len(pairs):
        repeated = next(key for (key, _value), kept in zip(pairs, [*content, None], strict=False) if key != kept)
        raise FileError(_('It gives "{key}" twice in one place.').format(key=repeated[:60]))
    return content


def _scenario(entry: Any, at: int) -> Scenario:
    place = f"scenarios[{at}]"
    if not isinstance(entry, dict):
        raise FileError(_('"{place}" must be {wanted}.').format(place=place, wanted=_("a group of values")))
    place += "."
    name = _take(entry, "name", str, place, _("Scenario {number}").format(number=at + 1))
    model, inputs = _take(entry, "model", str, place), _take(entry, "inputs", dict, place)
    return Scenario(name, model, inputs, _take(entry, "notes", str, place, ""), entry)


def _take(content: dict[str, Any], key: str, kind: type, place: str, default: Any = None) -> Any:
    value = content.pop(key, None)
    value = default if value is None else value
    if not isinstance(value, kind):
        wanted = _("a text") if kind is str else _("a list") if kind is list else _("a group of values")
        raise FileError(_('"{place}" must be {wanted}.').format(place=place + key, wanted=wanted))
    return value


def _unless_empty(**texts: str) -> dict[str, str]:
    return {key: text for key, text in texts.items() if text}


def _indented(value: Any, depth: int, progress: Progress) -> Iterator[str]:
    """Indent down to a scenario's inputs, and give each row of a table one line: short files, readable diffs."""
    is_table = isinstance(value, list) and any(isinstance(row, dict | list) and "value" not in row for row in value[:1])
    if isinstance(value, dict) and value and depth < 4:
        entries, brackets = ((f"{_encode(key)}: ", entry) for key, entry in value.items()), "{}"
    elif is_table and depth < 5:
        entries, brackets = (("", row) for row in value), "[]"
    else:
        yield _one_line(value)
        return
    margin = "\n" + "  " * depth
    for at, (lead, entry) in enumerate(entries):
        if is_table:
            progress(at / len(value))
        yield f"{',' if at else brackets[0]}{margin}  {lead}"
        yield from _indented(entry, depth + 1, progress)
    yield margin + brackets[1]


def _one_line(value: Any) -> str:
    try:
        return _encode(value)
    except ValueError:
        # A number such as 1e999 was read as infinite, and strict JSON can only keep that as text.
        return _encode(json.loads(json.dumps(value), parse_constant=str))
