"""The result as plots, which stay readable however many items there are."""

import numpy as np

from lotwise.buying.presenting.item_view import cost_curve
from lotwise.buying.presenting.wording import label
from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.solvers.multi_item.inputs import NO_GROUP, Inputs
from lotwise.solvers.multi_item.plans import Plan, excess
from lotwise.solvers.multi_item.presenting.rankings import misses_plot
from lotwise.solvers.multi_item.result import Result, Run, shown_plan

_MOST_BARS = 12
_CURVE_POINTS = 201


def plots(inputs: Inputs, result: Result, run: Run, words: Words, own: Plan | None) -> tuple[Plot, ...]:
    """Each only where it has something to compare."""
    inputs = shown_plan(inputs, result)[0]
    ordered = np.flatnonzero(inputs.policy.ordered)
    found = (
        cost_curve(inputs.policy, run.plan.quantities, ordered[0], words, own.quantities if own else None)
        if len(ordered) == 1
        else None,
        _items_plot(inputs, run.plan, words, own) if len(ordered) > 1 else None,
        _loads_plot(inputs, result, run, own) if len(inputs.resources.names) > 1 else None,
        _spread_plot(inputs, run.plan, own) if (inputs.targets[ordered] > 0).sum() > _MOST_BARS else None,
        misses_plot(inputs, result, run) if inputs.groups else None,
    )
    return tuple(plot for plot in found if plot)


def _bars(name: str, values: np.ndarray, style: Style = Style.BARS) -> Series:
    return Series(name, np.arange(len(values)), values, style)


def _own_marks(values: np.ndarray) -> Series:
    """A short line across each bar."""
    ends = np.arange(len(values))[:, None] + np.array([-0.45, 0.45, 0.5])
    return Series(_("My own plan"), ends.ravel(), (values[:, None] * np.array([1, 1, np.nan])).ravel(), Style.OWN)


def _items_plot(inputs: Inputs, plan: Plan, words: Words, own: Plan | None) -> Plot:
    costs, targets = inputs.policy.item_costs(plan.quantities), inputs.targets
    has_targets = not np.isnan(targets).all()
    title, at = (
        _("Item cost against target") if has_targets else _("Cost by item"),
        np.flatnonzero(inputs.policy.ordered),
    )
    if len(at) > _MOST_BARS:
        above = np.nan_to_num(excess(costs, targets))
        misses = np.where(inputs.under.group == NO_GROUP, np.maximum(above, 0), np.abs(above))
        misses[(above > 0) & (inputs.over.group == NO_GROUP) & (inputs.under.group != NO_GROUP)] = 0
        title = _("The worst misses of a cost target") if misses.any() else _("The items that cost most")
        # Items on target follow the misses, the dearest first.
        ranks = np.where(misses > 0, -misses, 1 / costs)
        at = np.argpartition(ranks, _MOST_BARS)[:_MOST_BARS]
        at = at[np.argsort(ranks[at])]
    series = [_bars(_("This plan"), costs[at])]
    if own:
        series.append(_own_marks(inputs.policy.item_costs(own.quantities)[at]))
    if not np.isnan(targets[at]).all():
        series.append(_bars(_("Cost target"), targets[at], Style.POINTS))
    items = Axis(_("Item"), labels=tuple(label(inputs.items, item) for item in at.tolist()))
    cost = Axis(words.money_title(_("Cost"), rate=True), Kind.MONEY)
    return Plot("items", title, items, cost, tuple(series), sideways=True)


def _loads_plot(inputs: Inputs, result: Result, run: Run, own: Plan | None) -> Plot:
    limits = inputs.catalogue.limits
    series = [_bars(_("This plan"), run.plan.loads / limits)]
    if result.price_of_goals(run):
        series.append(_bars(_("Least cost"), result.least_cost.plan.loads / limits))
    if own:
        series.append(_own_marks(own.loads / limits))
    series.append(Series(_("Limit"), [-0.5, len(limits) - 0.5], [1.0, 1.0], Style.DASHED))
    resources, share = (
        Axis(_("Resource"), labels=inputs.resources.names),
        Axis(_("Share used"), Kind.FRACTION),
    )
    return Plot("loads", _("Use of the limits"), resources, share, tuple(series), sideways=len(limits) > 5)


def _spread_plot(inputs: Inputs, plan: Plan, own: Plan | None) -> Plot:
    """The whole catalogue in one curve: the share of the items whose cost is at most so far above their target."""
    at, marks = inputs.policy.ordered & (inputs.targets > 0), inputs.targets
    shares = np.linspace(0, 1, _CURVE_POINTS)

    def curve(name: str, drawn: Plan, style: Style) -> Series:
        above = np.sort(excess(inputs.policy.item_costs(drawn.quantities), marks)[at] / marks[at])
        return Series(name, shares, above[np.round(shares * (len(above) - 1)).astype(int)], style)

    series = (curve(_("This plan"), plan, Style.AREA), *([curve(_("My own plan"), own, Style.OWN)] if own else []))
    items = Axis(_("Share of the items, lowest first"), Kind.FRACTION)
    return Plot("spread", _("Spread over all items"), items, Axis(_("Cost above target"), Kind.FRACTION), series)
