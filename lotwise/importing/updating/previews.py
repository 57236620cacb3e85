"""What the preview of several tables says and shows."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from lotwise.core.checking import is_number
from lotwise.core.description import Column
from lotwise.core.description import Table as Shown
from lotwise.core.fields import Kind
from lotwise.core.formatting import day, number
from lotwise.core.periods import Periods
from lotwise.core.text import _, ngettext
from lotwise.importing.sales.lines import Lines
from lotwise.importing.updating.combining import Combined
from lotwise.importing.updating.merging import Inputs, rows_of
from lotwise.importing.updating.tables import Table
from lotwise.tables.findings import Findings, Note

_ROWS_SHOWN = 200


def what_is_in(table: Table) -> str:
    lines = table.sales.lines if table.sales else None
    if lines is None or not lines.days.size:
        count = len(table.grid.rows)
        return "" if lines else ngettext("{count} row", "{count} rows", count).format(count=number(count))
    periods = Periods(lines.period or "day", int(lines.days.min()))
    first, last = int(lines.days.min()), periods.last_day(periods.of(int(lines.days.max())))
    text = ngettext("{count} item, {first} to {last}", "{count} items, {first} to {last}", len(lines.names))
    return text.format(
        count=number(len(lines.names)), first=day(date.fromordinal(first)), last=day(date.fromordinal(last))
    )


def headline(inputs: Inputs) -> str:
    items = rows_of(inputs, "items")
    periods = max((len(item["sales"]) for item in items if isinstance(item.get("sales"), list)), default=0)
    counted = ngettext("{count} item", "{count} items", len(items)).format(count=number(len(items)))
    text = {
        "day": ngettext("{items}, with {count} day of sales", "{items}, with {count} days of sales", periods),
        "week": ngettext("{items}, with {count} week of sales", "{items}, with {count} weeks of sales", periods),
        "month": ngettext("{items}, with {count} month of sales", "{items}, with {count} months of sales", periods),
    }.get(str(inputs.get("history_period")), "{items}")
    return text.format(items=counted, count=number(periods))


def all_findings(combined: Combined) -> Findings:
    """Each names its file, and a question's subject begins with the file's position and a colon."""
    merged = replace(combined.overall, notes=[*combined.overall.notes], gaps=[*combined.overall.gaps])
    merged.questions, merged.bad_cells = [], []
    for at, (table, findings) in enumerate(zip(combined.tables, combined.findings, strict=True)):
        lead = f"{table.title}: " if combined.tables[1:] else ""

        def led(note: Note, at: int = at, lead: str = lead) -> Note:
            question = note.question and lead + note.question
            return replace(note, text=lead + note.text, subject=f"{at}:{note.subject}", question=question)

        merged.notes += map(led, findings.notes)
        merged.gaps += map(led, findings.gaps)
        merged.questions += [replace(each, note=led(each.note)) for each in findings.questions]
        merged.bad_cells += [replace(cell, column=f"{lead}{cell.column}") for cell in findings.bad_cells]
        if count := len({cell.row for cell in findings.bad_cells}):
            text = ngettext(
                "{count} row has a bad cell, and is left out.", "{count} rows have bad cells, and are left out.", count
            )
            merged.notes.append(Note(lead + text.format(count=number(count)), warns=True))
    return merged


def item_table(inputs: Inputs) -> Shown:
    items = rows_of(inputs, "items")
    rows = [{**item, "sales": sum(filter(is_number, item.get("sales") or ()))} for item in items[:_ROWS_SHOWN]]
    columns = [
        Column(title, [row.get(key) for row in rows], kind)
        for key, title, kind in (
            ("name", _("Item"), Kind.TEXT),
            ("description", _("Description"), Kind.TEXT),
            ("unit_price", _("Unit price"), Kind.MONEY),
            ("on_hand", _("In stock"), Kind.QUANTITY),
            ("sales", _("Sold in all"), Kind.QUANTITY),
        )
        if any(row.get(key) for row in rows)
    ]
    return _shortened(columns, len(items))


def line_table(lines: Lines) -> Shown:
    days, items, amounts = (each[:_ROWS_SHOWN].tolist() for each in (lines.days, lines.items, lines.amounts))
    columns = [
        Column(_("Date"), [day(date.fromordinal(each)) for each in days], Kind.TEXT),
        Column(_("Item"), [lines.names[at] for at in items], Kind.TEXT),
        Column(_("Quantity sold"), [each if each == each else None for each in amounts], Kind.QUANTITY),
    ]
    return _shortened(columns, lines.days.size)


def _shortened(columns: Sequence[Any], count: int) -> Shown:
    more = _("The first {shown} of {count} rows are shown.").format(shown=number(_ROWS_SHOWN), count=number(count))
    return Shown("read", _("As it will be imported"), tuple(columns), note=more if count > _ROWS_SHOWN else "")
