"""The cheapest schedule that a supplier can deliver: whole packs, within bounds, on allowed days and in time."""
