"""Every example, from its inputs as typed to its described answer. The target is a time that people notice."""

from lotwise.bundled.examples import examples
from lotwise.solvers import MODEL_KEYS, load_model
from lotwise.solvers.answer import solve
from tests.benchmarks.measuring import Measurement, timed


def slowest(model):
    seconds, name = max(
        (timed(lambda each=each: solve(model, each.inputs).describe())[0], each.name) for each in examples(model.key)
    )
    return Measurement(f"{model.title}, slowest example", seconds * 1000, "ms", name, at_most=100)


def measure():
    return [slowest(load_model(key)) for key in MODEL_KEYS]
