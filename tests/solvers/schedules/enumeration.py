"""Orderable plans by brute force, from demand that is level within each week. It shares no code with the search."""

from functools import cache
from itertools import product

import numpy as np

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


class Problem:
    """Takes inputs in weeks that start on a Monday, in whole units, with delivery days."""

    def __init__(self, raw):
        self.raw, self.pack = raw, raw["pack_size"]
        weekly = raw.get("forecast") or [raw["demand"]] * raw["horizon"]
        self.end = len(weekly)
        spans = [(week + k / n, week + (k + 1) / n) for week, n in enumerate(weekly) for k in range(n)]
        self.spans = spans[raw.get("opening_stock", 0) :]
        days = [day / 7 for day in range(7 * self.end + 1) if DAYS[day % 7] in raw["delivery_days"]]
        self.days = [time for time in days if time >= raw.get("lead_time", 0)]

    def unit_cost(self, unit, time):
        first, last = self.spans[unit] if unit < len(self.spans) else (self.end, self.end)
        if first == last:
            held, waited = last - time, 0
        else:
            held = (max(last - time, 0) ** 2 - max(first - time, 0) ** 2) / (2 * (last - first))
            waited = (max(time - first, 0) ** 2 - max(time - last, 0) ** 2) / (2 * (last - first))
        raw = self.raw
        if raw.get("shortage_cost") is None and waited > 1e-18 and time > self.days[0] + 1e-12:
            return np.inf
        if "forecast" in raw:
            return raw["holding_cost"] * held + (raw.get("shortage_cost") or 0) * waited
        return raw["initial_price"] * (1 - raw["price_drop"]) ** time * (1 + raw["holding_rate"] * held)

    def order_cost(self, delivered, size, time):
        return self.raw["order_cost"] + sum(self.unit_cost(unit, time) for unit in range(delivered, delivered + size))

    def cost(self, times, quantities):
        sizes = [round(size) for size in quantities]
        return sum(self.order_cost(sum(sizes[:at]), size, times[at]) for at, size in enumerate(sizes))

    def least_cost(self):
        """Every size on every day from the last order's on."""
        largest = self.raw.get("max_quantity", len(self.spans) + self.raw.get("min_quantity", 0) + self.pack)
        sizes = [size for size in range(self.pack, largest + 1, self.pack) if size >= self.raw.get("min_quantity", 0)]
        order_cost = cache(self.order_cost)

        @cache
        def onward(delivered, day):
            if delivered >= len(self.spans):
                return 0
            choices = product(sizes, range(day, len(self.days)))
            return min(
                order_cost(delivered, size, self.days[at]) + onward(delivered + size, at) for size, at in choices
            )

        return onward(0, 0)
