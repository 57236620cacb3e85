"""`lotwise order`."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from datetime import date
from pathlib import Path

from lotwise.analysis.scenarios import solve_scenario
from lotwise.buying.presenting.orders import supplier_heading
from lotwise.cli.updating import Update
from lotwise.core.errors import InputError, UserError
from lotwise.core.formatting import Words
from lotwise.editing.orders import marked_as_ordered, order_numbers
from lotwise.solvers.multi_item.result import todays_order


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path)
    parser.add_argument("--scenario", metavar="NAME", help="where the project has several of many items")
    parser.add_argument("--date", type=date.fromisoformat, metavar="YYYY-MM-DD", help="by default that of the count")
    parser.add_argument("-o", "--output", type=Path, metavar="PROJECT", help="save a copy, and leave the project")


def run(arguments: Namespace) -> int:
    update = Update.of(arguments.project, arguments.scenario)
    scenario = update.scenario
    try:
        answer = solve_scenario(scenario.model, scenario.inputs)
    except InputError as error:
        print("lotwise:", error, file=sys.stderr)
        return 1
    if not answer.inputs.items.stock.counted.any():
        raise UserError("An order needs the items' stock on hand.")
    order, words = todays_order(answer.inputs, answer.result), Words(update.project.currency, answer.calendar)
    today = arguments.date or date.today()
    inputs = marked_as_ordered(scenario.inputs, order, today, on=arguments.date)
    if order.to_send or arguments.output:
        update.save(replace(scenario, inputs=inputs), arguments.output)
    numbers = order_numbers(scenario.inputs, order, today)
    told = [f"{numbers[each.name]}  {supplier_heading(order, each, words)}" for each in order.to_send]
    print("\n".join(told) or "Nothing to order today.")
    return 0
