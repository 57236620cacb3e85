"""Where the released names are today. All paths are within `lotwise`."""

MOVED = {
    "storage.buyer": "exporting.buyer",
    "storage.editing": "editing",
    "storage.examples": "bundled.examples",
    "storage.exporting": "exporting",
    "storage.exporting.writing": "released.writing",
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
    "solvers.multi_item.inputs.faults": "buying.faults",
    "solvers.multi_item.inputs.prices": "buying.prices",
    "solvers.multi_item.inputs.stock": "buying.stock",
    "solvers.multi_item.inputs.time_unit": "solvers.multi_item.time_unit",
    "solvers.multi_item.ordering.covering": "buying.covering",
    "solvers.multi_item.presenting.order_tables": "buying.presenting.order_tables",
    "solvers.multi_item.presenting.orders": "buying.presenting.orders",
    "solvers.multi_item.replay.presenting": "buying.replay.presenting",
    "solvers.multi_item.limits": "solvers.multi_item.search.limits",
    "solvers.multi_item.output": "solvers.multi_item.presenting.output",
    "solvers.multi_item.plots": "solvers.multi_item.presenting.plots",
    "solvers.multi_item.tables": "solvers.multi_item.presenting.tables",
    "solvers.multi_item.wording": "solvers.multi_item.presenting.wording",
}
"""Whole modules and packages. Both paths give the same module. A new path may have moved again."""

LEFT: dict[str, dict[str, str]] = {
    "importing.items.rows": {"released.importing": "added_up"},
    "importing.targets": {
        "editing.targets": "BREAK_PRICE BREAK_START NAME SALES_HISTORY Target amounts_of break_keys table_targets "
        "tables_of targets_of",
        "bundled.translations": "spellings",
    },
    "importing.updating.arrivals": {
        "importing.orders.deliveries": "ARRIVED CLEAR",
        "released.importing": "with_arrivals",
    },
    "importing.updating.tables": {"released.importing": "remembering"},
    "importing.sales.periods": {"core.periods": "Periods"},
    "solvers.multi_item.building": {"released.many_items": "Inputs"},
    "solvers.multi_item.catalogue": {"core.rounding": "pack_above pack_below"},
    "solvers.multi_item.classes": {"buying.classes": "SHARES", "released.many_items": "abc_classes"},
    "solvers.multi_item.inputs": {
        "solvers.multi_item.fields": "CHOSEN_RUN COST_FORM FORM_COLUMNS GROUPS ITEMS "
        "MOST_GROUPS MOST_ITEMS PLAN_FIELDS RESOURCES SECTIONS",
        "solvers.multi_item.item_fields": "MOST_RESOURCES",
        "solvers.multi_item.building": "build",
    },
    "solvers.multi_item.inputs.building": {
        "solvers.multi_item.inputs": "Goals Inputs NO_GROUP Resources",
        "solvers.multi_item.building": "MOST_QUANTITIES build",
    },
    "solvers.multi_item.inputs.checked": {
        "solvers.multi_item.inputs": "Goals Inputs NO_GROUP Resources",
        "buying.policy": "Limits",
        "released.many_items": "read_parts",
    },
    "solvers.multi_item.inputs.demand": {"buying.demand": "Demand History", "released.many_items": "read_demand"},
    "solvers.multi_item.inputs.suppliers": {
        "buying.suppliers": "NO_SUPPLIER SupplierTerms read_suppliers",
        "released.many_items": "supplier_key",
    },
    "solvers.multi_item.ordering": {
        "buying.today": "Line Reason SupplierOrder TodaysOrder",
        "buying.rule": "OrderRule",
        "buying.outlook": "idle_stock",
        "editing.orders": "marked_as_ordered",
        "released.many_items": "due_next order_rule top_ups",
        "solvers.multi_item.result": "todays_order",
    },
    "solvers.multi_item.ordering.marking": {"editing.orders": "marked_as_ordered"},
    "solvers.multi_item.ordering.outlook": {
        "buying.outlook": "IdleStock idle_stock",
        "released.many_items": "DueNext due_next unsold_for_a_year",
    },
    "solvers.multi_item.ordering.rule": {
        "buying.rule": "OrderRule",
        "released.many_items": "order_rule rounded_points",
        "core.rounding": "tidy",
    },
    "solvers.multi_item.ordering.today": {
        "buying.today": "Line Reason SupplierOrder TodaysOrder",
        "solvers.multi_item.result": "todays_order",
    },
    "solvers.multi_item.ordering.top_ups": {"released.many_items": "order_values shortfalls top_ups"},
    "solvers.multi_item.ordering.turns": {
        "released.many_items": "brought_forward days_to_turns",
        "core.periods": "calendar_days days_after",
    },
    "solvers.multi_item.plans": {"released.many_items": "cost_parts cycle_times item_costs"},
    "solvers.multi_item.presenting.breaks": {
        "buying.presenting.breaks": "Choices",
        "released.many_items": "break_sentences breaks_note breaks_table choices",
    },
    "solvers.multi_item.presenting.columns": {
        "buying.presenting.columns": "filled money_rate unless_zero",
        "released.many_items": "item_columns texts",
    },
    "solvers.multi_item.presenting.item_view": {
        "released.many_items": "cost_curve cost_plot item_sentences sales_plot"
    },
    "solvers.multi_item.presenting.suppliers": {"released.many_items": "suppliers_table"},
    "solvers.multi_item.presenting.tables": {"released.many_items": "shown_points what_to_do"},
    "solvers.multi_item.presenting.wording": {
        "buying.presenting.wording": "Sentences every in_days length order_sentence whole_length",
        "released.many_items": "label named some_named",
    },
    "solvers.multi_item.replay": {
        "buying.replay.walking": "Replay",
        "buying.replay.presenting": "describe output warnings",
        "solvers.multi_item.replaying": "replay",
    },
    "solvers.multi_item.replay.policies": {
        "buying.replay.policies": "Planned own_rule",
        "released.many_items": "following simple_rule",
        "solvers.multi_item.replaying": "planned",
    },
    "solvers.multi_item.replay.shelves": {"released.many_items": "Policy", "buying.replay.shelves": "Shelves Tally"},
    "solvers.multi_item.replay.walking": {
        "buying.replay.walking": "DAYS FEWEST_PERIODS Figures MOST_YEARS OWN_RULE "
        "Outcome PLAN Replay SERVICE_LEVELS SIMPLE_RULE USUAL_COVER_WEEKS",
        "solvers.multi_item.replaying": "replay",
    },
    "solvers.multi_item.shown": {"solvers.multi_item.result": "shown_plan"},
}
"""For a module, by its path after `MOVED` and whether it still exists or not: the names that left it, by their home."""
