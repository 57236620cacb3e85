"""What the models over a horizon share: where there is an orderable plan, it stands in for the free one."""

from abc import abstractmethod
from collections.abc import Mapping
from typing import Any, Protocol, TypeVar

from lotwise.core.checking import Values
from lotwise.core.description import Figure
from lotwise.core.errors import InputError
from lotwise.core.formatting import Words, number
from lotwise.core.rounding import NEGLIGIBLE
from lotwise.core.text import _
from lotwise.solvers import sense
from lotwise.solvers.model import Evaluation, Model, Raw
from lotwise.solvers.schedules.fields import DELIVERIES, ORDERS
from lotwise.solvers.schedules.orderable import presenting
from lotwise.solvers.schedules.orderable.buying import Buying
from lotwise.solvers.schedules.orderable.even import evenly_spaced
from lotwise.solvers.schedules.orderable.own_plan import as_rows, broken_terms, carried_rows, listed_plan
from lotwise.solvers.schedules.orderable.search import Orderable
from lotwise.solvers.schedules.plans import OrderPlan
from lotwise.solvers.schedules.presenting import key_figures
from lotwise.solvers.schedules.timetable import Timetable, whole_quantities


class Solved(Protocol):
    @property
    def optimum(self) -> OrderPlan:
        """The best plan that is free of the supplier's terms and the lead time."""

    @property
    def orderable(self) -> Orderable | None: ...

    @property
    def unmet(self) -> str: ...


Inputs = TypeVar("Inputs")
Result = TypeVar("Result", bound=Solved)


class ScheduleModel(Model[Inputs, Result]):
    """A plan is `listed`, with a quantity for each order, or only timed, so that its quantities follow the demand."""

    measure_is_rate = False

    @abstractmethod
    def buying(self, inputs: Inputs) -> Buying: ...

    @abstractmethod
    def timetable(self, inputs: Inputs, result: Result) -> Timetable:
        """The orders that are shown."""

    @abstractmethod
    def timed_plan(self, inputs: Inputs, plan: Values) -> tuple[OrderPlan, tuple[str, ...]]:
        """Costed, with the model's own limits that it breaks. Raises `InputError`, placed within the plan."""

    @abstractmethod
    def best_times(self, result: Result) -> dict[str, Any]:
        """The free optimum in the form of `own_plan`."""

    @abstractmethod
    def carried_times(self, inputs: Inputs, plan: Raw) -> Raw: ...

    def own_plan(self, inputs: Inputs, plan: Values) -> tuple[OrderPlan, tuple[str, ...]]:
        buying = self.buying(inputs)
        given = [key for key, value in plan.items() if (len(value["quantity"]) if isinstance(value, dict) else value)]
        if DELIVERIES.key in given:
            if len(given) > 1:
                raise InputError.at(DELIVERIES.key, _("List your orders, or give their number or times, not both."))
            return listed_plan(buying, plan[DELIVERIES.key]), ()
        if given == [ORDERS.key] and buying.bound and buying.packs:
            return evenly_spaced(buying, plan[ORDERS.key]), ()
        return self.timed_plan(inputs, plan)

    def evaluate(self, inputs: Inputs, plan: Values) -> Evaluation:
        own, violations = self.own_plan(inputs, plan)
        output = {key: getattr(own, key) for key in ("breakdown", "closing_quantity") if hasattr(own, key)}
        return Evaluation(own.total_cost, (*violations, *broken_terms(self.buying(inputs), own)), output=output)

    def own_output(self, inputs: Inputs, result: Result, own: Evaluation) -> Mapping[str, Any]:
        """Without terms, a timed plan is set against the free plan, like every key outside `orderable`."""
        if own.value is None or self.buying(inputs).bound or own.plan.get(DELIVERIES.key):
            return own.output
        violations = self.timed_plan(inputs, own.plan)[1]
        return {**own.output, "violations": violations, "saving": own.value - result.optimum.total_cost}

    def best_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        if found := result.orderable:
            return {DELIVERIES.key: as_rows(found.plan.order_times, found.plan.quantities)}
        return self.best_times(result)

    def editable_plan(self, inputs: Inputs, result: Result) -> dict[str, Any]:
        buying, found = self.buying(inputs), result.orderable
        unfilled = result.optimum.quantities.sum() < buying.needs.total * (1 - NEGLIGIBLE)
        if not found and (result.unmet or unfilled or not buying.packs):
            return self.best_times(result)
        quantities = found.plan.quantities if found else whole_quantities(result.optimum.quantities)
        quantities = quantities[quantities > 0]
        times = found.plan.order_times if found else buying.best_times(quantities)
        return {DELIVERIES.key: as_rows(times, quantities, buying.horizon)}

    def carried_over(self, inputs: Inputs, plan: Raw) -> Raw:
        if rows := plan.get(DELIVERIES.key):
            return {DELIVERIES.key: carried_rows(self.buying(inputs), rows)}
        return plan if plan.get(ORDERS.key) or "order_times" not in plan else self.carried_times(inputs, plan)

    def stock_out(self, before: tuple[Inputs, Result], own: Evaluation | None, inputs: Inputs) -> str:
        """The orders keep their sizes, and the days on which they are placed."""
        was, now = self.buying(before[0]), self.buying(inputs)
        plan = self.own_plan(before[0], own.plan)[0] if own else None
        times, units = (plan.order_times, plan.quantities) if plan else self.timetable(*before).arrivals
        delay = max(now.horizon.earliest - was.horizon.earliest, 0)
        short, usual = (
            now.needs.short(times + delay, units, now.needs.end),
            was.needs.short(times, units, was.needs.end),
        )
        if short.units < usual.units + 1:
            return ""
        message = _("{quantity} more units find no stock, the first of them by {when}.")
        return message.format(quantity=number(round(short.units - usual.units)), when=now.horizon.when(short.first))

    def uncosted(self, inputs: Inputs, result: Result) -> float:
        return result.orderable.shortage if result.orderable and not self.buying(inputs).pays_for_waiting else 0.0

    def figures(self, result: Result, free: OrderPlan, baseline: float, words: Words) -> tuple[Figure, ...]:
        """Of the orderable plan, or else of this `free` one against its `baseline`."""
        if found := result.orderable:
            return key_figures(words, found.plan, found.even.plan.total_cost, whole=True)
        return key_figures(words, free, baseline)

    def warnings(self, inputs: Inputs, result: Result, words: Words) -> tuple[str, ...]:
        buying, found = self.buying(inputs), result.orderable
        if found:
            late = presenting.warnings(buying, found)
        else:
            late = (*filter(None, [result.unmet]), *self.timetable(inputs, result).warnings(words))
        plan, needs, terms = found.plan if found else result.optimum, buying.needs, buying.terms
        start, end = buying.stretches(plan.quantities)
        lasts = end.time - start.time + (end.units - needs.total).clip(0) * needs.end / needs.whole_demand.total
        forced = terms.given & (plan.quantities <= terms.fewest * terms.pack)
        lead_time = sense.long_lead_times(words, buying.horizon.lead_time)
        if overdue := needs.supply.overdue:
            message = _(
                "{quantity} units were due before the start, and are counted on for its first day. "
                "If they have come, take them off the deliveries that are due."
            )
            late = (*late, message.format(quantity=number(overdue)))
        return (*lead_time, *late, *sense.long_orders(words, lasts, forced=forced))
