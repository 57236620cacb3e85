"""Keep the goals' balance when the unit of time changes."""

from collections.abc import Iterator
from typing import Any

from lotwise.core.places import value_at

_SIDES = ("over", "under")


def with_weights_scaled(raw: dict[str, Any], factor: float) -> dict[str, Any]:
    """`raw` for item costs that are now `factor` times as large.

    Loads do not depend on time. So in a group with goals on both, the resources' weights must follow the costs.
    """
    if factor == 1 or not isinstance(raw.get("resources"), list):
        return raw
    with_items = {goal["group"] for row in _rows(raw.get("items")) for _side, goal in _goals(row)}

    def scaled(row: Any) -> Any:
        for side, goal in _goals(row):
            weight = 1 if goal.get("weight") is None else goal["weight"]
            if goal["group"] in with_items and type(weight) in (int, float) and abs(weight) < 1e100:
                row = {**row, side: {**goal, "weight": float(f"{weight * factor:.15g}")}}
        return row

    return {**raw, "resources": [scaled(row) for row in raw["resources"]]}


def _rows(table: Any) -> list[Any]:
    return table if isinstance(table, list) else []


def _goals(row: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """A scenario that is half filled in can change its unit too, so nothing here is taken for granted."""
    return ((side, row[side]) for side in _SIDES if isinstance(value_at(row, (side, "group")), str))
