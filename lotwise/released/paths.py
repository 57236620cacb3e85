"""Where the released names are today. All paths are within `lotwise`."""

MOVED = {
    "storage.buyer": "exporting.buyer",
    "storage.editing": "editing",
    "storage.examples": "bundled.examples",
    "storage.exporting": "exporting",
    "storage.importing": "importing",
    "storage.region": "tables.region",
    "storage.samples": "bundled.samples",
    "storage.translations": "bundled.translations",
    "importing.cells": "tables.cells",
    "importing.dates": "tables.dates",
    "importing.findings": "tables.findings",
    "importing.grid": "tables.grid",
    "importing.headers": "tables.headers",
    "importing.items.sales_cell": "tables.sales_cell",
    "importing.layout": "editing.layout",
    "importing.limits": "tables.limits",
    "importing.number_formats": "tables.number_formats",
    "importing.numbers": "tables.numbers",
    "importing.profiles": "tables.profiles",
    "importing.resources": "tables.resource_headers",
    "importing.sheets": "tables.sheets",
    "importing.spare_rows": "tables.spare_rows",
    "importing.template": "exporting.template",
    "importing.text_file": "tables.text_file",
    "importing.unpacking": "tables.unpacking",
    "importing.vocabulary": "tables.vocabulary",
    "solvers.demand_trend.curve": "solvers.schedules.curve",
    "solvers.multi_item.building": "solvers.multi_item.inputs.building",
    "solvers.multi_item.time_unit": "solvers.multi_item.inputs.time_unit",
    "solvers.multi_item.limits": "solvers.multi_item.search.limits",
    "solvers.multi_item.output": "solvers.multi_item.presenting.output",
    "solvers.multi_item.plots": "solvers.multi_item.presenting.plots",
    "solvers.multi_item.tables": "solvers.multi_item.presenting.tables",
    "solvers.multi_item.wording": "solvers.multi_item.presenting.wording",
}
"""Whole modules and packages. Both paths give the same module. A new path may have moved again."""

LEFT: dict[str, dict[str, str]] = {
    "importing.sales.periods": {"core.periods": "Periods"},
}
"""For a module, by its path after `MOVED` and whether it still exists or not: the names that left it, by their home."""
