import threading

import pytest

from lotwise.solvers.multi_item import replaying
from lotwise.storage.project import Project, Scenario
from tests.forecasting.made_up import shop
from tests.gui.driving import click, type_over
from tests.gui.studies.looking import found


def opened(user, raw):
    user.window.document.reset(Project((Scenario("Shop", "multi_item", raw),)))
    user.go_to("multi_item")
    return user.view("replay")


def test_it_leads_with_sentences_and_follows_the_cover_that_is_typed(user):
    view = opened(user, shop(9, 16))
    first = found(user, view)
    assert first.headline.startswith("Over the last 8 weeks, the plan would have served")
    assert "4 weeks of cover" in view.finding.risk.text()
    type_over(view.cover.edit, "9")
    assert found(user, view).headline == first.headline
    assert "9 weeks of cover" in view.finding.risk.text()
    assert user.project.scenarios[0].inputs["simple_rule_cover"] == 9


@pytest.mark.parametrize(("change", "cause"), [({"sales": [3, 4]}, "at least 4"), ({"unit_price": -1}, "Correct")])
def test_it_says_why_there_is_no_replay(user, change, cause):
    raw = shop(1, 16)
    view = opened(user, {**raw, "items": [raw["items"][0] | change]})
    user.wait(lambda: cause in view.status.text())
    assert view.description is None


def test_it_can_be_cancelled_and_started_again(user, monkeypatch):
    gate, walk = threading.Event(), replaying.replay

    def held(inputs, progress):
        while not gate.wait(0.005):
            progress(0.5)
        return walk(inputs, progress)

    monkeypatch.setattr(replaying, "replay", held)
    view = opened(user, shop(9, 16))
    user.wait(view.job_bar.cancel_button.isVisible)
    click(view.job_bar.cancel_button)
    user.wait(view.again_button.isVisible)
    gate.set()
    click(view.again_button)
    assert found(user, view).tables[1].row_count > 0
