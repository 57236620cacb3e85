"""A file's mapping as JSON, to be applied to the next export of the same table. Columns go by their headers."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lotwise.core.units import UNIT_NAMES
from lotwise.importing.mapping import Choices, Source
from lotwise.tables.findings import Answers, Topic
from lotwise.tables.grid import Grid


def saved(choices: Choices, grid: Grid) -> dict[str, Any]:
    def entry(source: Source) -> dict[str, str]:
        column = "" if source.column is None else grid.titles[source.column]
        return {key: text for key, text in (("column", column), ("value", source.value), ("unit", source.unit)) if text}

    return {
        "sheet": grid.sheet.name,
        "inputs": {
            key: entry(source) for key, source in choices.sources.items() if source.gives and _lasts(key, source)
        },
        "unused": [grid.titles[at] for at in choices.unused(grid)],
        "answers": [[topic.name.lower(), key, answer] for (topic, key), answer in choices.answers.items() if topic],
    }


def _lasts(key: str, source: Source) -> bool:
    """The day of a count does not hold for the next export, and the breaks in its headers may move."""
    return not (source.column is None and key == "stock_date") and not re.match(r"price_breaks\.[0-9]", key)


def fits(data: Any, grid: Grid) -> bool:
    """Whether the table has every column that the mapping names."""
    wanted = [entry["column"] for entry in _entries(data).values() if "column" in entry]
    return bool(wanted) and all(_folded(title) in _places(grid) for title in wanted)


def restored(data: Any, guessed: Choices, grid: Grid) -> Choices:
    """The guess stands for columns that are new or renamed. A project file may hold anything under `data`."""
    places, sources = _places(grid), {}
    for key, entry in _entries(data).items():
        column = places.get(_folded(entry["column"])) if "column" in entry else None
        if (column is not None or "column" not in entry) and (not key.startswith("usage.") or key in guessed.sources):
            unit = entry.get("unit")
            sources[key] = Source(column, entry.get("value", ""), unit if unit in UNIT_NAMES else None)
    known = {source.column for source in sources.values()} - {None}
    known |= {places.get(_folded(title), -1) for title in _listed(data, "unused") if isinstance(title, str)}
    new = {key: source for key, source in guessed.sources.items() if source.column not in known}
    answers: Answers = {
        (Topic[each[0].upper()], each[1]): each[2]
        for each in _listed(data, "answers")
        if isinstance(each, list) and list(map(type, each)) == [str] * 3 and each[0].upper() in Topic.__members__
    }
    return replace(guessed, sources=new | sources, answers={**answers, **guessed.answers})


def _entries(data: Any) -> dict[str, dict[str, str]]:
    inputs = data.get("inputs") if isinstance(data, Mapping) else None
    pairs = inputs.items() if isinstance(inputs, Mapping) else ()
    return {key: entry for key, entry in pairs if isinstance(entry, dict) and set(map(type, entry.values())) == {str}}


def _listed(data: Any, key: str) -> list[Any]:
    found = data.get(key) if isinstance(data, Mapping) else None
    return found if isinstance(found, list) else []


def _places(grid: Grid) -> dict[str, int]:
    return {_folded(title): at for at, title in enumerate(grid.titles)}


def _folded(title: str) -> str:
    return " ".join(title.casefold().split())
