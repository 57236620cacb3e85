"""The result as plots, which stay readable however many items there are."""

import numpy as np

from lotwise.core.description import Axis, Plot, Series, Style
from lotwise.core.fields import Kind
from lotwise.core.formatting import Words
from lotwise.core.text import _
from lotwise.solvers.multi_item.inputs.building import NO_GROUP, Inputs
from lotwise.solvers.multi_item.plans import Plan, excess, item_costs
from lotwise.solvers.multi_item.presenting.wording import run_name
from lotwise.solvers.multi_item.solver import Result, Run

_MOST_BARS = 12
_MOST_RUNS = 6
_CURVE_POINTS = 201


def plots(inputs: Inputs, result: Result, run: Run, words: Words, own: Plan | None) -> tuple[Plot, ...]:
    found = [_items_plot(inputs, run.plan, words, own)]
    if inputs.resources.names:
        found.append(_loads_plot(inputs, result, run, own))
    if inputs.groups:
        found.append(_scores_plot(inputs, result, run))
    if inputs.ordered.sum() > _MOST_BARS:
        found.append(_spread_plot(inputs, run.plan, own))
    return tuple(found)


def _bars(name: str, values: np.ndarray, style: Style = Style.BARS) -> Series:
    return Series(name, np.arange(len(values)), values, style)


def _own_marks(values: np.ndarray) -> Series:
    """A short line across each bar."""
    ends = np.arange(len(values))[:, None] + np.array([-0.45, 0.45, 0.5])
    return Series(_("My own plan"), ends.ravel(), (values[:, None] * np.array([1, 1, np.nan])).ravel(), Style.OWN)


def _items_plot(inputs: Inputs, plan: Plan, words: Words, own: Plan | None) -> Plot:
    costs, targets = item_costs(inputs, plan.quantities), inputs.targets
    has_targets = not np.isnan(targets).all()
    title, at = _("Item cost against target") if has_targets else _("Cost by item"), np.arange(len(costs))
    if len(costs) > _MOST_BARS:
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
        series.append(_own_marks(item_costs(inputs, own.quantities)[at]))
    if not np.isnan(targets[at]).all():
        series.append(_bars(_("Cost target"), targets[at], Style.POINTS))
    items = Axis(_("Item"), labels=tuple(inputs.names[item] for item in at))
    cost = Axis(words.money_title(_("Cost"), rate=True), Kind.MONEY)
    return Plot("items", title, items, cost, tuple(series), sideways=True)


def _loads_plot(inputs: Inputs, result: Result, run: Run, own: Plan | None) -> Plot:
    limits = inputs.catalogue.limits
    series = [_bars(_("This plan"), run.plan.loads / limits)]
    if run.order:
        series.append(_bars(_("Least cost"), result.least_cost.plan.loads / limits))
    if own:
        series.append(_own_marks(own.loads / limits))
    series.append(Series(_("Limit"), [-0.5, len(limits) - 0.5], [1.0, 1.0], Style.DASHED))
    resources, share = (
        Axis(_("Resource"), labels=inputs.resources.names),
        Axis(_("Load (share of the limit)"), Kind.FRACTION),
    )
    return Plot("loads", _("Load against limit"), resources, share, tuple(series), sideways=len(limits) > 5)


def _scores_plot(inputs: Inputs, result: Result, chosen: Run) -> Plot:
    """Groups count in different units, so each is drawn against its own worst score."""
    runs = list(result.runs[:_MOST_RUNS])
    if chosen.order and not any(run is chosen for run in runs):
        runs[-1] = chosen
    runs.append(result.least_cost)
    scores = np.array([run.plan.scores for run in runs])
    shares = scores / np.where(scores.any(axis=0), scores.max(axis=0), 1)
    return Plot(
        "scores",
        _("Scores by order of priority") if len(result.runs) <= _MOST_RUNS else _("Scores of the best runs"),
        Axis(_("Order of priority"), labels=tuple(run_name(run) for run in runs)),
        Axis(_("Score (share of the group's worst)"), Kind.FRACTION),
        tuple(_bars(group, shares[:, at]) for at, group in enumerate(inputs.groups)),
        sideways=True,
    )


def _spread_plot(inputs: Inputs, plan: Plan, own: Plan | None) -> Plot:
    """The whole catalogue in one curve: the share of the items whose cost is at most so far above the mark."""
    catalogue = inputs.catalogue
    at, marks = inputs.ordered & (inputs.targets > 0), inputs.targets
    title = _("Cost above target")
    if not at.any():
        at, marks = inputs.ordered, 2 * np.sqrt(catalogue.carrying * catalogue.setup)
        title = _("Cost above the item's own least")
    shares = np.linspace(0, 1, _CURVE_POINTS)

    def curve(name: str, drawn: Plan, style: Style) -> Series:
        above = np.sort(excess(item_costs(inputs, drawn.quantities), marks)[at] / marks[at])
        return Series(name, shares, above[np.round(shares * (len(above) - 1)).astype(int)], style)

    series = (curve(_("This plan"), plan, Style.AREA), *([curve(_("My own plan"), own, Style.OWN)] if own else []))
    items = Axis(_("Share of the items, lowest first"), Kind.FRACTION)
    return Plot("spread", _("Spread over all items"), items, Axis(title, Kind.FRACTION), series)
