"""Which of a scenario's items a file means. Two exports of one system do not always spell a code alike."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lotwise.core.names import name_key

_LEADING_CODE = re.compile(r"\[([^\]]+)\] .*", re.DOTALL)


def matched(
    items: Sequence[Mapping[str, Any]], names: Sequence[str], descriptions: Mapping[str, str], *, once: bool
) -> list[int | None]:
    """For each name, its item's position. With `once`, no two names share an item.

    An exact name wins. Then come capitals, spaces and lost zeros, and last the descriptions, where they are unique.
    """
    exact = {item.get("name"): at for at, item in reversed(list(enumerate(items))) if type(item.get("name")) is str}
    found = [exact.get(name) for name in names]
    if None not in found:
        return found
    by_name, by_description = (_unique(item.get(key) for item in items) for key in ("name", "description"))
    taken = set(found) if once else set()
    for position in [position for position, at in enumerate(found) if at is None]:
        name, coded = names[position], _LEADING_CODE.fullmatch(names[position])
        # A list that does not tell an item's sizes apart gets the sales of all.
        whole = "" if once else name_key(name.rpartition(" / ")[0])
        tried = (
            by_name.get(name_key(name)),
            by_name.get(name_key(coded[1])) if coded else None,
            by_description.get(name_key(name)),
            by_name.get(name_key(descriptions[name])) if name in descriptions else None,
            by_name.get(whole, by_description.get(whole)) if whole else None,
        )
        found[position] = next((at for at in tried if at is not None and at not in taken), None)
        taken |= {found[position]} if once else set()
    return found


def _unique(texts: Iterable[Any]) -> dict[str, int | None]:
    places: dict[str, int | None] = {}
    for at, text in enumerate(texts):
        if isinstance(text, str | int):
            key = name_key(str(text))
            places[key] = None if key in places else at
    return places
