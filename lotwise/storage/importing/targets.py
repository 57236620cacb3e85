"""The inputs that a column can fill, taken from a model's declarations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from lotwise.core.fields import Field, Kind, all_fields
from lotwise.core.text import _
from lotwise.solvers.common import HOLDING_COST
from lotwise.solvers.model import Model
from lotwise.storage.editing.columns import InputColumn, columns_of
from lotwise.storage.translations import Catalogue, catalogue_path

NAME = "name"

_SPREAD = (Kind.TABLE, Kind.LIST)
_NAME_HEADERS = (
    "scenario, skenario, sku, item, item code, item id, item no, item number, item name, product id, product code, "
    "product, product name, part number, part no, part, article, material, code, id, description, kode barang, "
    "kode produk, kode item, kode, nama barang, nama produk, nama item, nama, barang, produk"
)
_MORE_HEADERS = {
    NAME: _NAME_HEADERS,
    "demand": "quantity sold, volume sold, sold, requirement, demand rate, terjual, jumlah kebutuhan, total demand",
    "order_cost": "setup cost, set up cost, order fee, reorder cost, biaya setup, ongkos pemesanan",
    "holding_cost": "inventory holding cost, inventory carrying cost, ongkos penyimpanan",
    "holding_rate": ", ".join(f"{name} percent" for name in (*HOLDING_COST.names, "holding", "carrying"))
    + ", carrying cost rate, tingkat biaya simpan",
    "unit_price": "purchase cost, buy price, cost price",
    "demand_sd": "sd demand, stdev demand, stddev demand, demand variability",
}


@dataclass(frozen=True)
class Target(InputColumn):
    """`names` are the headers that mean it, the surest first. A `shared` one holds for the whole list, not a row."""

    names: tuple[str, ...] = ()
    shared: bool = False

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


def spellings(label: str) -> tuple[str, str]:
    """In both languages, since a file may have been made in the one that the window does not show."""
    return label, _indonesian().gettext(label)


@cache
def _indonesian() -> Catalogue:
    return Catalogue(catalogue_path("id").read_text("utf-8"))


def tables_of(model: Model[Any, Any]) -> list[Field]:
    """The first has a row for each item. With none, a row is a scenario."""
    return [field for field in all_fields(model.sections) if field.kind is Kind.TABLE]


def amounts_of(table: Field) -> Field | None:
    return next((part for part in table.parts if part.kind is Kind.AMOUNTS), None)


def targets_of(model: Model[Any, Any], resources: Sequence[str] = ()) -> list[Target]:
    fields = [field for field in all_fields(model.all_sections) if field.kind not in _SPREAD and not field.view_only]
    if tables := tables_of(model):
        return [*table_targets(tables[0], resources), *_targets(fields, (), shared=True)]
    name = Field(NAME, _("Name"), Kind.TEXT, _("What to call the row's scenario."), optional=True)
    return list(_targets([name, *fields], ()))


def table_targets(table: Field, resources: Sequence[str] = ()) -> list[Target]:
    return list(_targets(table.parts, resources))


def _targets(fields: Sequence[Field], resources: Sequence[str], *, shared: bool = False) -> Iterator[Target]:
    for field in fields:
        if field.kind is Kind.ROW:
            yield from _row_targets(field)
        if field.kind in (Kind.ROW, Kind.SERIES, Kind.LIST):
            continue
        for column in columns_of(Field("", "", Kind.TABLE, parts=(field,)), {field.key: resources}):
            title, names = column.title, _names(field)
            if field.kind is Kind.AMOUNTS:
                title, names = f"{_(field.label)}: {column.path[1]}", ()
            elif field.kind is Kind.RECORD:
                part = column.field
                pairs = zip(spellings(field.label), spellings(part.label), strict=True)
                alone = spellings(field.label) if part is field.parts[0] else ()
                names = (f"{field.key} {part.key}", *map(" ".join, pairs), *alone)
            yield Target(column.path, column.field, title, column.help, column.within, names=names, shared=shared)


def _row_targets(field: Field) -> Iterator[Target]:
    """Each part answers to the whole's names too, last, so that one lead time fills all four."""
    for at, part in enumerate(field.parts):
        title = _("{record}, {part}").format(record=_(field.label), part=_(part.label).lower())
        tags = (str(at + 1), *_names(part))
        names = (title, *(f"{name} {tag}" for name in _names(field) for tag in tags), *_names(part), *_names(field))
        yield Target((field.key, at), part, title, _(part.help or field.help), field, names=names)


def _names(field: Field) -> tuple[str, ...]:
    more = _MORE_HEADERS[field.key].split(", ") if field.key in _MORE_HEADERS else []
    return (field.key, *spellings(field.label), *field.names, *more)
