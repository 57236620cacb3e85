"""How a header names a resource and its limit: "Resource use: Space (per unit, limit 500)"."""

import re
from typing import Any

from lotwise.bundled.translations import spellings
from lotwise.core.fields import Field
from lotwise.core.formatting import typed
from lotwise.core.text import _
from lotwise.core.typing_numbers import read, tidy
from lotwise.tables.headers import words_of

_HEADER = re.compile(r"(?P<lead>[^:.]+)[:.]\s*(?P<name>.+?)(?:\s*\((?P<aside>[^()]*)\))?", re.DOTALL)
_LIMIT = re.compile(r"[0-9](?:[0-9.,e+-]*[0-9])?")
_SOFT = frozenset({"soft", "lunak"})


def limit_aside(resource: dict[str, Any]) -> str:
    """A file with one table has no other place for a resource's limit."""
    limit = resource.get("limit")
    if type(limit) not in (int, float):
        return ""
    wording = _("per unit, soft limit {limit}") if resource.get("hard") is False else _("per unit, limit {limit}")
    aside = wording.format(limit=typed(resource["limit"]))
    return f"{aside}, {_('stock value')}" if resource.get("counts") == "value" else aside


def resource_in(header: str, amounts: Field) -> dict[str, Any] | None:
    """The resource that a header names, as a row of the table of resources."""
    match = _HEADER.fullmatch(header[:1200])
    if not match or words_of(match["lead"]) not in map(words_of, (amounts.key, *spellings(amounts.label))):
        return None
    resource: dict[str, Any] = {"name": match["name"]}
    aside = match["aside"] or ""
    if not {"limit", "batas"}.isdisjoint(words_of(aside)) and (digits := _LIMIT.search(aside)):
        reading = read(digits[0])
        if not reading.ambiguous and (limit := reading.value(".")) is not None:
            resource["limit"] = tidy(limit)
    if not {"value", "nilai"}.isdisjoint(words_of(aside)):
        resource["counts"] = "value"
    return resource | {"hard": False} if _SOFT.intersection(words_of(aside)) else resource
