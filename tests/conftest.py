import gettext
import os

import pytest
from hypothesis import HealthCheck, settings

from lotwise.core import text
from lotwise.tables.region import use_region

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":
    # There the offscreen platform finds no fonts by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%SystemRoot%\Fonts"))

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """Settings, logs and recovery files of a test stay out of the user's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("LOTWISE_HOME", str(home))
    yield home
    text.install("en", gettext.NullTranslations())
    use_region(None)
