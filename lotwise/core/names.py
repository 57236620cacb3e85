"""When two spellings are one name. Items, suppliers and orders all go by this rule."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any
from unicodedata import normalize


def name_key(name: str) -> str:
    """Equal for spellings that differ only in capitals, spacing, Unicode form, or the zeros that lead a number."""
    text = " ".join(normalize("NFKC", name).casefold().split())
    return text.lstrip("0") or text if text.isdigit() else text


class Names:
    """Finds a name in a list, as typed or saved: the exact spelling, or else the only one that is like it."""

    def __init__(self, names: Sequence[Any]) -> None:
        self._names = names

    def find(self, name: str) -> int | None:
        at = self.exact.get(name)
        return self._alike.get(name_key(name)) if at is None else at

    @cached_property
    def exact(self) -> dict[str, int]:
        return {name: at for at, name in reversed(list(enumerate(self._names))) if type(name) is str}

    @cached_property
    def _alike(self) -> dict[str, int | None]:
        places: dict[str, int | None] = {}
        for at, name in enumerate(self._names):
            if isinstance(name, str | int):
                key = name_key(str(name))
                places[key] = None if key in places else at
        return places
