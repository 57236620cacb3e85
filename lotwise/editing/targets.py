"""The inputs that a column can fill, taken from a model's declarations."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from lotwise.bundled.translations import spellings
from lotwise.core.fields import Field, Kind, all_fields
from lotwise.core.text import N_, _
from lotwise.editing.columns import InputColumn, columns_of
from lotwise.solvers.model import Model
from lotwise.solvers.multi_item.fields import SUPPLIERS
from lotwise.solvers.multi_item.item_fields import PRICE_BREAKS, SALES
from lotwise.tables.vocabulary import more_headers

NAME = "name"
BREAK_START, BREAK_PRICE = "price_breaks.quantity", "price_breaks.price"
SALES_HISTORY, PRICE_PER = "sales_history", "price_is_for"

_SPREAD = (Kind.TABLE, Kind.LIST)
_NOT_IN_A_CELL = (Kind.ROW, Kind.SERIES, Kind.LIST)
_CONVERSION_FACTOR = Field(
    "conversion_factor",
    N_("Conversion factor"),
    Kind.QUANTITY,
    N_("How many stocked units are in the box or roll that you buy. It turns a box's price into a unit's."),
    above=0,
    optional=True,
    names=(
        "uom conversion factor",
        "units per purchase unit",
        "conversion",
        "konversi",
        "faktor konversi",
        "rasio satuan",
    ),
)
_PRICE_PER = Field(
    PRICE_PER,
    N_("Price is for"),
    Kind.QUANTITY,
    N_("How many units the price is for, such as 100."),
    above=0,
    optional=True,
)


@dataclass(frozen=True)
class Target(InputColumn):
    """`names` are the headers that mean it, the surest first. A `shared` one holds for the whole list, not a row.

    One that is read `apart` is no key of the row: it is its supplier's, or it goes into another input.
    """

    names: tuple[str, ...] = ()
    shared: bool = False
    apart: bool = False
    _: KW_ONLY
    fallback: Callable[[int], Any] | None = None
    worked_out: bool = False

    @property
    def key(self) -> str:
        """As the command line spells it: `demand`, `over.group`, `usage.Space`, `lead_time.1`."""
        return ".".join(step if isinstance(step, str) else str(step + 1) for step in self.path)

    @property
    def is_fraction(self) -> bool:
        return self.field.kind is Kind.FRACTION

    @property
    def is_amount(self) -> bool:
        return self.within is not None and self.within.kind is Kind.AMOUNTS


def tables_of(model: Model[Any, Any]) -> list[Field]:
    """The first has a row for each item. With none, a row is a scenario."""
    return [field for field in all_fields(model.sections) if field.kind is Kind.TABLE] if model.has_item_list else []


def amounts_of(table: Field) -> Field | None:
    return next((part for part in table.parts if part.kind is Kind.AMOUNTS), None)


def targets_of(model: Model[Any, Any], resources: Sequence[str] = (), breaks: int = 0) -> list[Target]:
    """`breaks` is how many price breaks an item list has side by side."""
    fields = [field for field in all_fields(model.all_sections) if field.kind not in _SPREAD and not field.view_only]
    if tables := tables_of(model):
        return [*table_targets(tables[0], resources), *_apart(breaks), *_targets(fields, (), shared=True)]
    name = Field(NAME, _("Name"), Kind.TEXT, _("What to call the row's scenario."), optional=True)
    return list(_targets([name, *fields], ()))


def table_targets(table: Field, resources: Sequence[str] = ()) -> list[Target]:
    return list(_targets(table.parts, resources))


def _targets(fields: Sequence[Field], resources: Sequence[str], *, shared: bool = False) -> Iterator[Target]:
    for field in fields:
        if field.kind is Kind.ROW:
            yield from _row_targets(field)
        if field.kind in _NOT_IN_A_CELL:
            continue
        for column in columns_of(Field("", "", Kind.TABLE, parts=(field,)), {field.key: resources}):
            title, names = column.title, _names(field)
            if field.kind is Kind.AMOUNTS:
                title, names = f"{_(field.label)}: {column.path[1]}", ()
            elif field.kind is Kind.RECORD:
                part = column.field
                pairs = zip(spellings(field.label), spellings(part.label), strict=True)
                alone = spellings(field.label) if part is field.parts[0] and not shared else ()
                names = (f"{field.key} {part.key}", *map(" ".join, pairs), *alone)
                title = _part_title(_(field.label), part) if shared else title
            yield Target(column.path, column.field, title, column.help, column.within, names=names, shared=shared)


def _row_targets(field: Field) -> Iterator[Target]:
    """Each part answers to the whole's names too, last, so that one lead time fills all four."""
    for at, part in enumerate(field.parts):
        title = _part_title(_(field.label), part)
        tags = (str(at + 1), *_names(part))
        names = (title, *(f"{name} {tag}" for name in _names(field) for tag in tags), *_names(part), *_names(field))
        yield Target((field.key, at), part, title, _(part.help or field.help), field, names=names)


def break_keys(number: int) -> tuple[str, str]:
    """Those of the quantity and the price, counted from 1."""
    return f"price_breaks.{number}.quantity", f"price_breaks.{number}.price"


def _apart(breaks: int) -> Iterator[Target]:
    for field in (
        _CONVERSION_FACTOR,
        _PRICE_PER,
        replace(SALES, key=SALES_HISTORY, kind=Kind.TEXT, parts=(), most=None),
    ):
        yield Target((field.key,), field, _(field.label), _(field.help), names=_names(field), apart=True)
    whose = SUPPLIERS.parts[0]
    for part in SUPPLIERS.parts[1:]:
        pairs = map(" ".join, zip(spellings(whose.label), spellings(part.label), strict=True))
        names = (f"supplier {part.key}", f"vendor {part.key}", *pairs)
        names += (*spellings(part.label), part.key, *part.names) if part.key == "min_order_value" else ()
        title = _part_title(_(whose.label), part)
        yield Target(("supplier", part.key), part, title, _(part.help), names=names, apart=True)
    row = PRICE_BREAKS.parts[0]
    for at in (None, *range(breaks)):
        for part in row.parts:
            path = (PRICE_BREAKS.key, part.key) if at is None else (PRICE_BREAKS.key, at, part.key)
            title = _part_title(_(row.label) if at is None else f"{_(row.label)} {at + 1}", part)
            names = (f"{PRICE_BREAKS.key} {part.key}", title) if at is None else ()
            cell = replace(part, above=None, least=0, optional=True)
            yield Target(path, cell, title, _(part.help), names=names, apart=True)


def _part_title(whole: str, part: Field) -> str:
    return _("{record}, {part}").format(record=whole, part=_(part.label).lower())


def _names(field: Field) -> tuple[str, ...]:
    return (field.key, *spellings(field.label), *field.names, *more_headers(field.key))
