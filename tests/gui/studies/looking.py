"""Steps that the tests of the three views share."""

from lotwise.storage.project import Project, Scenario
from tests.analysis.studied import GEARS

PALLETS = "pallet_production"


def found(user, view):
    """Wait for the finding that fits, and check that it is the one on show."""
    user.wait(lambda: view.description)
    assert view.finding.headline.text() == view.description.headline
    assert not view.veil.isVisible()
    return view.description


def open_products(user, count):
    """A project of pallet problems, in which a later one costs more."""
    scenarios = (Scenario(f"Product {at + 1}", PALLETS, {**GEARS, "unit_cost": 200 + at}) for at in range(count))
    user.window.document.reset(Project(tuple(scenarios)))
    return user.go_to(PALLETS)
