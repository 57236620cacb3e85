"""The days to order as an iCalendar file (RFC 5545), which Outlook, Google Calendar and Apple's Calendar open."""

import re
import uuid
from collections.abc import Iterator
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from lotwise.core.errors import UserError
from lotwise.core.formatting import day, typed
from lotwise.core.progress import Progress, no_progress, portion
from lotwise.core.text import _
from lotwise.exporting.report import Report
from lotwise.solvers import load_model
from lotwise.solvers.schedules.model import ScheduleModel
from lotwise.storage.files import replacing

SUFFIX = ".ics"
_LINE_BYTES = 75


def write_calendar(report: Report, path: Path, progress: Progress = no_progress) -> list[tuple[str, str]]:
    """An all-day event for each order of every schedule. Gives the scenarios left out, each with the reason.

    Raises `UserError` where that leaves no event.
    """
    entries = [entry for entry in report.entries if isinstance(load_model(entry.scenario.model), ScheduleModel)]
    if not entries:
        raise UserError(_("A calendar needs a scenario of Falling price or Demand trend."))
    events: list[str] = []
    failures = []
    for at, unsolved in enumerate(entries):
        entry = unsolved.solved(portion(progress, at / len(entries), (at + 1) / len(entries)))
        result = entry.answer.output() if entry.answer else {"schedule": []}
        name, rows = entry.scenario.name, result.get("orderable", result)["schedule"]
        if entry.error or (rows and "place_date" not in rows[0]):
            failures.append((name, entry.error or _("Enter a start date, so that the orders have dates.")))
        else:
            events += (line for row in rows if row["quantity"] for line in _event(report.project.name, name, row))
    if not events:
        raise UserError("{}: {}".format(*failures[0]) if failures else _("There is nothing to order."))
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Lotwise//Orders//EN", *events, "END:VCALENDAR"]
    with replacing(path) as draft:
        draft.write_bytes(b"".join(map(_folded, lines)))
    return failures


def _event(project: str, name: str, row: dict[str, Any]) -> Iterator[str]:
    """An order keeps its identity between exports, so that a calendar moves it instead of adding another."""
    quantity = typed(float(f"{row['quantity']:.14g}"), grouped=True)
    summary = _("Order {quantity} units: {name}").format(quantity=quantity, name=name)
    arrival = _("Order {order} is due to arrive on {date}.")
    yield "BEGIN:VEVENT"
    yield f"UID:{uuid.uuid5(uuid.NAMESPACE_OID, ascii(('lotwise', project, name, row['order'])))}"
    yield f"DTSTAMP:{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
    yield f"DTSTART;VALUE=DATE:{row['place_date'].replace('-', '')}"
    yield "DURATION:P1D"
    yield f"SUMMARY:{_text(summary)}"
    yield f"DESCRIPTION:{_text(arrival.format(order=row['order'], date=day(date.fromisoformat(row['receive_date']))))}"
    yield "TRANSP:TRANSPARENT"
    yield "END:VEVENT"


def _text(text: str) -> str:
    escaped = "\\n".join(re.sub(r"([\\;,])", r"\\\1", text).splitlines())
    return re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", " ", escaped)


def _folded(line: str) -> bytes:
    """Long lines go on after a space, and never break within a character."""
    parts = [b""]
    for character in map(str.encode, line):
        if len(parts[-1]) + len(character) > _LINE_BYTES:
            parts.append(b" ")
        parts[-1] += character
    return b"\r\n".join([*parts, b""])
