"""`lotwise fit`."""

import json
from argparse import ArgumentParser, Namespace

from lotwise.analysis.fitting import FITTED_MODELS, PRICE_MODEL, fit
from lotwise.cli import table_options
from lotwise.core.errors import UserError
from lotwise.core.typing_numbers import tidy
from lotwise.importing.history import HistoryChoices, history_score, read_history
from lotwise.importing.sales.shapes import find_sales, open_sheets, saved_on


def configure(parser: ArgumentParser) -> None:
    table_options.add_table_options(parser, FITTED_MODELS)
    parser.add_argument("--column", metavar="NAME", help="the column of sales or prices")
    parser.add_argument("--date-column", metavar="NAME")
    parser.add_argument("--item", metavar="NAME", help="fit only this item's rows")
    parser.add_argument("--horizon", type=float, default=12, metavar="MONTHS", help="how far to plan ahead (12)")
    parser.add_argument("--recent", type=int, metavar="MONTHS", help="fit only the last months")
    parser.add_argument("--seasonal", action="store_true", help="fit trend × monthly index, from two years of sales")
    parser.add_argument("--trend", action="store_true", help="project the trend even where the history is too thin")


def run(arguments: Namespace) -> int:
    model = arguments.model
    if arguments.seasonal and model == PRICE_MODEL:
        raise UserError("--seasonal is for sales, not for prices.")
    if arguments.recent is not None and not 0 < arguments.recent < 10_000:
        raise UserError("--recent takes a number of months from 1 to 9999.")
    with table_options.naming_flags():
        sheets = open_sheets(arguments.table, arguments.encoding)
        grid = find_sales(sheets, history_score(model), arguments.sheet, arguments.header_row)
        dated, valued = (grid.find(name) if name else None for name in (arguments.date_column, arguments.column))
        read = read_history(
            model,
            grid,
            HistoryChoices(
                dated, valued, arguments.item, table_options.answers_of(arguments), saved_on(arguments.table)
            ),
        )
    table_options.refuse_unless_settled(read.findings, bad_cells_too=True)
    fitted = fit(
        model,
        read.history,
        arguments.horizon,
        curve=arguments.seasonal,
        recent=arguments.recent,
        trend=getattr(arguments, "trend", False),
    )
    warnings = list(fitted.warnings)
    if fitted.curve_is_better:
        warnings.append("Fit the seasonal curve with --seasonal.")
    if fitted.trend_left_out:
        warnings.append("Project the trend all the same with --trend.")
    if fitted.left_the_line:
        warnings.append("Fit a recent stretch with --recent MONTHS.")
    inputs = {**fitted.inputs, "horizon": tidy(arguments.horizon)}
    start = {"start_date": fitted.start.isoformat()} if fitted.start else {}
    print(json.dumps({"inputs": inputs, "r_squared": fitted.r_squared, **start, "warnings": warnings}, allow_nan=False))
    table_options.tell([*table_options.told(read.findings), *fitted.notes, *warnings])
    return 0
