"""Time Lotwise beside its peers:  python -m tests.benchmarks [NAME ...]"""

import pkgutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path


def run_one(name):
    measurements = import_module(f"{__package__}.{name}").measure()
    for each in measurements:
        bound, word = (each.at_least, "at least") if each.at_most is None else (each.at_most, "at most")
        target = "" if bound is None else f"{'met' if each.met else 'MISSED'}: {word} {bound:g}"
        print(f"{each.name:<62}{each.value:>9,.2f} {each.unit:<12}{target:<22}{each.detail}", flush=True)
    return not all(each.met for each in measurements)


def main(names):
    if len(names) == 1:
        return run_one(names[0])
    folder = Path(__file__).parent
    modules = [module.name for module in pkgutil.iter_modules([str(folder)]) if module.name != "__main__"]
    names = names or [name for name in modules if "\ndef measure(" in (folder / f"{name}.py").read_text("utf-8")]
    # A process each, so that one benchmark's memory and threads cannot touch the next.
    return max(subprocess.run([sys.executable, "-m", __package__, name]).returncode for name in names)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
