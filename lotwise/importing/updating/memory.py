"""What a scenario remembers of its files, under `sources`. A project file may hold anything there."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from lotwise.core.checking import is_number
from lotwise.storage.project import Scenario

SOURCES = "sources"
_MOST_FILES = 10
_LONGEST_PERIOD = 31


@dataclass(frozen=True)
class LastDays:
    """The sales by day of the period in which the last log ended, so that the next log can finish it."""

    first: int
    last: int
    sales: Mapping[str, list[float]] = field(default_factory=dict)
    clock: str = ""


@dataclass(frozen=True)
class Memory:
    """`files` are the mappings, latest first. `selling_days` are as `periods.selling_days` gives them.

    `read` are the digests of the last logs, and `strays` the backdated lines that were added: day, item and amount.
    `filed` is what the files last said of each cell, by table, key and name.
    """

    files: tuple[dict[str, Any], ...] = ()
    last_days: LastDays | None = None
    selling_days: tuple[float, ...] = ()
    read: tuple[str, ...] = ()
    strays: tuple[tuple[str, str, float], ...] = ()
    filed: Mapping[str, Any] = field(default_factory=dict)

    def with_file(self, entry: dict[str, Any]) -> "Memory":
        """It takes the place of a file with the same columns."""
        others = (each for each in self.files if any(each.get(key) != entry[key] for key in ("shape", "headers")))
        return replace(self, files=(entry, *others)[:_MOST_FILES])


def memory_of(scenario: Scenario | None) -> Memory:
    data = _as(dict, scenario.extra.get(SOURCES) if scenario else None)
    shares = _as(list, data.get("selling_days"))
    return Memory(
        tuple(each for each in _as(list, data.get("files")) if isinstance(each, dict)),
        _last_days(_as(dict, data.get("last_days"))),
        tuple(shares) if len(shares) == 7 and all(map(is_number, shares)) else (),
        tuple(each for each in _as(list, data.get("read")) if isinstance(each, str)),
        tuple(tuple(each) for each in _as(list, data.get("strays")) if _is_stray(each)),
        _as(dict, data.get("filed")),
    )


def with_memory(scenario: Scenario, memory: Memory) -> Scenario:
    data: dict[str, Any] = {"files": list(memory.files)}
    if memory.selling_days:
        data["selling_days"] = list(memory.selling_days)
    if days := memory.last_days:
        first, last = (date.fromordinal(each).isoformat() for each in (days.first, days.last))
        data["last_days"] = {"from": first, "to": last, "sales": dict(days.sales), "clock": days.clock}
    more = {"read": list(memory.read), "strays": list(map(list, memory.strays)), "filed": memory.filed}
    data |= {key: value for key, value in more.items() if value}
    return replace(scenario, extra={**scenario.extra, SOURCES: data})


def ordinal_of(raw: Any) -> int | None:
    """Of a date as a project writes it."""
    try:
        found = date.fromisoformat(raw)
    except (TypeError, ValueError):
        return None
    return found.toordinal() if 1900 <= found.year < 2200 else None


def _last_days(data: dict[str, Any]) -> LastDays | None:
    first, last = ordinal_of(data.get("from")), ordinal_of(data.get("to"))
    if first is None or last is None or not 0 <= last - first < _LONGEST_PERIOD:
        return None
    sales = _as(dict, data.get("sales"))
    sound = all(len(_as(list, each)) == last - first + 1 and all(map(is_number, each)) for each in sales.values())
    return LastDays(first, last, sales, _as(str, data.get("clock"))) if sound else None


def _is_stray(raw: Any) -> bool:
    return len(_as(list, raw)) == 3 and bool(ordinal_of(raw[0])) and isinstance(raw[1], str) and is_number(raw[2])


def _as(kind: type, raw: Any) -> Any:
    return raw if isinstance(raw, kind) else kind()
