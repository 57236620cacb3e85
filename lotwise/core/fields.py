"""An input is declared once. Checking, the form, import columns and what-if lists all read the declaration.

Labels, help and titles are marked with `N_` here and translated where they are shown.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Any

from lotwise.core.units import Timing


class Kind(Enum):
    MONEY = auto()
    QUANTITY = auto()  # units of stock
    NUMBER = auto()
    FRACTION = auto()  # 0.08 in files, 8% on screen
    COUNT = auto()  # a whole number
    TEXT = auto()
    CHOICE = auto()  # a key of `choices`
    FLAG = auto()
    DATE = auto()  # ISO text in files
    ROW = auto()  # a list with one value for each of `parts`
    LIST = auto()  # up to `most` values, each a `parts[0]`
    RECORD = auto()  # an object with the keys of `parts`
    AMOUNTS = auto()  # an object from the user's own names to a `parts[0]`
    TABLE = auto()  # up to `most` records of `parts`; checked into columns
    SERIES = auto()  # up to `most` plain numbers, each a `parts[0]`; checked into an array, with NaN for null


NUMERIC = frozenset({Kind.MONEY, Kind.QUANTITY, Kind.NUMBER, Kind.FRACTION, Kind.COUNT})


@dataclass(frozen=True)
class Field:
    """One input. With no `default` it is required, unless `optional`; null counts as left out.

    `timing` makes it a rate or a length of time, which may be written {"value", "unit"}.
    `unit` says what a value is counted per or in, beyond its kind and timing ("per order").
    `usual_unit` is the unit of time that the form offers while the field is empty.
    `names` are other column headers that mean it, in English and Indonesian.
    `view_only` marks a choice of what to show, which needs no new solve and no place in the form.
    `follows` is the key of the input beside it that a what-if moves it with.
    `live` marks a table whose rows stand alone, and says which still matter. One at fault is left out, and named.
    """

    key: str
    label: str
    kind: Kind
    help: str = ""
    _: KW_ONLY
    timing: Timing | None = None
    unit: str = ""
    usual_unit: str | None = None
    above: float | None = None
    least: float | None = None
    below: float | None = None
    most: float | None = None
    default: Any = None
    optional: bool = False
    choices: tuple[tuple[str, str], ...] = ()
    parts: tuple["Field", ...] = ()
    names: tuple[str, ...] = ()
    view_only: bool = False
    follows: str = ""
    live: Callable[[Any], bool] | None = None

    @property
    def required(self) -> bool:
        return self.default is None and not self.optional

    def placed_parts(self) -> list[tuple[str | int, "Field"]]:
        """Each part with the step that leads to it: its position in a row, and otherwise its key."""
        return [(at if self.kind is Kind.ROW else part.key, part) for at, part in enumerate(self.parts)]

    def part(self, step: str | int) -> "Field | None":
        """The declaration one step inside this one. A table's row is the table itself."""
        if self.kind in (Kind.LIST, Kind.AMOUNTS, Kind.SERIES):
            return self.parts[0]
        if isinstance(step, str):
            return next((part for part in self.parts if part.key == step), None)
        if self.kind is Kind.TABLE:
            return self
        return self.parts[step] if step < len(self.parts) else None


@dataclass(frozen=True)
class Form:
    """One way of giving an input. Its required fields tell it from the other ways.

    `replaces` are the keys of inputs that the other ways all need, and this one does not.
    """

    label: str
    fields: tuple[Field, ...]
    replaces: tuple[str, ...] = ()

    def given(self, raw: Mapping[str, Any]) -> list[Field]:
        return [field for field in self.fields if field.required and raw.get(field.key) is not None]


@dataclass(frozen=True)
class Either:
    """An input that can be given in one of several forms, never in two."""

    label: str
    help: str
    forms: tuple[Form, ...]

    def chosen(self, raw: Mapping[str, Any]) -> Form:
        """The form that has values; else the one whose keys stand empty; else the first."""
        filled = (form for form in self.forms if form.given(raw))
        named = (form for form in self.forms if any(field.required and field.key in raw for field in form.fields))
        return next(filled, None) or next(named, self.forms[0])


@dataclass(frozen=True)
class Section:
    """A titled group of the form. Rare inputs go in a `folded` one."""

    title: str
    entries: tuple[Field | Either, ...]
    folded: bool = False


def all_fields(sections: tuple[Section, ...]) -> Iterator[Field]:
    for section in sections:
        for entry in section.entries:
            if isinstance(entry, Field):
                yield entry
            else:
                yield from (field for form in entry.forms for field in form.fields)
