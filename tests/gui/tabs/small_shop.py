"""A shop small enough to reason about. Each item that sells does so at 100 a week, and takes a week to come."""

from lotwise.storage.project import Project, Scenario

WEEK = {"value": 1, "unit": "week"}


def shop(**changes):
    def item(name, supplier, price, on_hand, **more):
        return {"name": name, "supplier": supplier, "unit_price": price, "on_hand": on_hand, "demand": 5200, **more}

    return {
        "stock_date": "2027-01-04",
        "review_every": WEEK,
        "history_period": "week",
        "history_end": "2027-01-03",
        "defaults": {"order_cost": 10, "holding_rate": 0.25, "lead_time": WEEK, "pack_size": 10},
        "suppliers": [
            {"name": "South", "order_every": {"value": 4, "unit": "week"}, "last_order": "2026-12-28"},
            {"name": "West", "order_every": WEEK, "min_order_value": 1500},
        ],
        "items": [
            item("Oats", "North", 2, 180),
            item("Rice", "North", 20, 20, description="<b>Basmati</b>"),
            {"name": "Salt", "supplier": "North", "unit_price": 0.1, "on_hand": 50_000, "sales": [100] * 30},
            item("Tea", "South", 12, 50),
            item("Soap", "West", 1, 150, max_quantity=700),
            item("Wax", "West", 3, 260),
        ],
        **changes,
    }


def open_shop(user, inputs=None):
    user.window.document.reset(Project((Scenario("Shop", "multi_item", inputs or shop()),)))
    return user.go_to("multi_item")
