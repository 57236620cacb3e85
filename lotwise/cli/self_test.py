"""`lotwise self-test`. A frozen build can lack any module or file, and only using it shows that."""

import faulthandler
import io
import json
import os
import pkgutil
import sys
import tempfile
import traceback
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import lotwise
from lotwise.analysis.scenarios import solve_scenario
from lotwise.bundled.examples import example_path
from lotwise.bundled.samples import SAMPLES
from lotwise.cli import main
from lotwise.core.errors import UserError
from lotwise.core.text import _
from lotwise.gui.display import check_display, go_off_screen_without_display
from lotwise.storage import project_file

if TYPE_CHECKING:
    from lotwise.gui.self_test import Check, WindowChecks


def configure(parser: ArgumentParser) -> None:
    """It takes no arguments."""


def run(arguments: Namespace) -> int:
    if sys.__stderr__:
        faulthandler.enable(sys.__stderr__)
    go_off_screen_without_display()
    check_display()
    from lotwise.gui.self_test import WindowChecks

    print(f"Lotwise {lotwise.__version__}", flush=True)
    with _own_home() as folder:
        window = WindowChecks(folder)
        try:
            outcomes = [_passes(check, window) for check in (*window, *_command_checks(folder))]
        finally:
            window.close()
    tally = _("Checks passed: {passed}. Failed: {failed}.")
    print(tally.format(passed=outcomes.count(True), failed=outcomes.count(False)))
    return int(not all(outcomes))


@contextmanager
def _own_home() -> Iterator[Path]:
    """Keep the user's settings, log and recovery files out of it."""
    with tempfile.TemporaryDirectory(prefix="lotwise-", ignore_cleanup_errors=True) as folder:
        os.environ["LOTWISE_HOME"] = folder
        yield Path(folder)


def _passes(check: "Check", window: "WindowChecks") -> bool:
    name, work = check
    try:
        with window.watching():
            work()
    except Exception as error:
        cause = str(error) if isinstance(error, UserError) else traceback.format_exc()
        print(_("FAILED  {check}").format(check=name), cause, sep="\n", flush=True)
        return False
    print(_("ok      {check}").format(check=name), flush=True)
    return True


def _command_checks(folder: Path) -> Iterator["Check"]:
    yield _("Load every part"), _load_every_part
    yield _("Solve with HiGHS"), _use_highs
    yield _("Solve on the command line"), partial(_command, "solve", example_path("multi_item"), "--timing")
    for name in ("items.xlsx", "items.csv"):
        yield _("Import a table: {name}").format(name=name), partial(_import_items, folder / name)
    shop = folder / "shop.lotwise"
    yield _("Import the sample stock list and sales"), partial(_import_samples, shop)
    yield _("Replay the sample sales"), partial(_replay, shop)
    for name, mark in (("orders.pdf", b"/FontFile"), ("orders.xlsx", b"sheet1.xml")):
        yield _("Export: {name}").format(name=name), partial(_export_orders, shop, folder / name, mark)


def _load_every_part() -> None:
    for module in pkgutil.walk_packages(lotwise.__path__, "lotwise."):
        import_module(module.name)


def _use_highs() -> None:
    """Three price breaks that the store cannot all hold, so that HiGHS has to price its space."""
    terms = {"order_cost": 20, "holding_rate": 0.25, "unit_price": 10, "pack_size": 10, "usage": {"Space": 1}}
    items = [
        {"name": name, "demand": demand, "price_breaks": [[least, 9]], **terms}
        for name, demand, least in (("A", 500, 100), ("B", 800, 150), ("C", 300, 80))
    ]
    answer = solve_scenario("multi_item", {"items": items, "resources": [{"name": "Space", "limit": 300}]})
    if answer.best_plan()["quantities"] != [100, 150, 50]:
        raise UserError(_("The plan is not the known best one."))


def _command(*words: str | Path) -> Any:
    """What the command printed, read as JSON."""
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()) as remarks:
        status = main([str(word) for word in words])
    if status:
        raise UserError((remarks.getvalue() or printed.getvalue()).strip())
    return json.loads(printed.getvalue() or "null")


def _import_items(table: Path) -> None:
    example = project_file.load(example_path("multi_item")).scenarios[-1]
    _command("export", example_path("multi_item"), "--scenario", example.name, "--items", "-o", table)
    imported = _command("import", table, "--model", "multi_item")["scenarios"][0]["inputs"]
    sent, received = ([(item["name"], item["demand"]) for item in each["items"]] for each in (example.inputs, imported))
    if sent != received:
        raise UserError(_("The table came back changed."))


def _import_samples(project: Path) -> None:
    costs = ("--set", "order_cost=10", "--set", "holding_rate=0.25")
    _command("import", *SAMPLES, "--model", "multi_item", *costs, "-o", project)
    items = project_file.load(project).scenarios[0].inputs["items"]
    if not any(item.get("sales") for item in items):
        raise UserError(_("{file} came out incomplete.").format(file=project.name))


def _replay(project: Path) -> None:
    if not _command("replay", project)["scenarios"][0]["result"]["plan"]["orders"]:
        raise UserError(_("The replay placed no order."))


def _export_orders(project: Path, file: Path, mark: bytes) -> None:
    _command("export", project, "--orders", "-o", file)
    if mark not in file.read_bytes():
        raise UserError(_("{file} came out incomplete.").format(file=file.name))
