"""Read, change and name a place in a scenario's inputs. Inputs are never changed in place."""

from collections.abc import Mapping, Sequence
from typing import Any

from lotwise.core.errors import Place, Problem
from lotwise.core.fields import Field, Kind
from lotwise.core.text import _
from lotwise.core.units import UNIT_NAMES

REMOVE: Any = object()
"""As a new value, takes the key or the row away."""


def value_at(raw: Any, place: Place) -> Any:
    """The value there, or None where the way is missing or of another shape."""
    for step in place:
        if isinstance(step, str) and isinstance(raw, Mapping):
            raw = raw.get(step)
        elif isinstance(step, int) and isinstance(raw, list) and step < len(raw):
            raw = raw[step]
        else:
            return None
    return raw


def with_value(raw: Any, place: Place, value: Any) -> Any:
    """A copy with one value changed, which shares everything else with `raw`."""
    if not place:
        return value
    step = place[0]
    changed = with_value(value_at(raw, (step,)), place[1:], value)
    copy: Any
    if isinstance(step, int):
        copy = list(raw) if isinstance(raw, list) else []
        copy.extend([None] * (step + 1 - len(copy)))
    else:
        copy = dict(raw) if isinstance(raw, Mapping) else {}
    copy[step] = changed
    if changed is REMOVE:
        del copy[step]
    return copy


def split_unit(raw: Any) -> tuple[Any, str | None]:
    """A rate or a length of time as its value and its own unit, if it names a valid one."""
    if isinstance(raw, dict) and isinstance(raw.get("unit"), str) and raw["unit"] in UNIT_NAMES:
        return raw.get("value"), raw["unit"]
    return raw, None


def join_unit(value: Any, unit: str | None, time_unit: str) -> Any:
    """The inverse of `split_unit`: a plain value where the unit is the scenario's own."""
    return value if unit in (None, time_unit) else {"value": value, "unit": unit}


def with_units_pinned(field: Field, raw: Any, old: str, new: str) -> Any:
    """`raw` as it must be written to mean the same once the scenario's unit changes from `old` to `new`."""
    if field.timing and raw is not None:
        value, unit = split_unit(raw)
        return join_unit(value, unit or old, new)

    def pinned(step: str | int, value: Any) -> Any:
        part = field.part(step)
        return with_units_pinned(part, value, old, new) if part else value

    if field.parts and isinstance(raw, dict):
        return {key: pinned(key, value) for key, value in raw.items()}
    if field.parts and isinstance(raw, list) and field.kind is not Kind.SERIES:
        return [pinned(at, value) for at, value in enumerate(raw)]
    return raw


def name_place(inputs: Field, raw: Any, place: Place) -> str:
    """A place in the planner's words, such as "Items, row 4 (Rice), Demand"."""
    words = []
    field: Field | None = inputs
    for step in place:
        outer, field, raw = field, field.part(step) if field else None, value_at(raw, (step,))
        if isinstance(step, int) and not (outer and outer.kind is Kind.ROW):
            name = value_at(raw, ("name",))
            words.append(_("row {row}").format(row=step + 1) + (f" ({name[:60]})" if isinstance(name, str) else ""))
        elif field and outer and outer.kind is not Kind.AMOUNTS:
            words.append(_(field.label))
        else:
            words.append(str(step)[:60])
    return ", ".join(words)


def without_unknown(inputs: Field, raw: Any, problems: Sequence[Problem]) -> Any:
    """`raw` less the values at fault that no form shows, so that only removing them can help."""
    for problem in problems:
        field: Field | None = inputs
        for step in problem.place:
            field = field.part(step) if field else None
        if problem.place and isinstance(problem.place[-1], str) and (field is None or field.view_only):
            raw = with_value(raw, problem.place, REMOVE)
    return raw


def explain(inputs: Field, raw: Any, problems: Sequence[Problem], *, keys: bool = False, most: int = 10) -> list[str]:
    """A line for each of the first problems, led by its place; `keys` adds the place as a file spells it."""
    lines = []
    for problem in problems[:most]:
        name = name_place(inputs, raw, problem.place)
        spelt = "".join(f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in problem.place)[1:]
        if keys and spelt != name:
            name = f"{name} ({spelt})"
        lines.append(f"{name}: {problem.message}" if name else problem.message)
    if len(problems) > most:
        lines.append(_("More problems follow these."))
    return lines
