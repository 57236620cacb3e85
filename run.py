"""Set up whatever is missing, then run Lotwise or one of its tasks.

python3 run.py [PROJECT]         open the window
python3 run.py COMMAND ...       solve, import, order, ahead, export, replay, fit or self-test
python3 run.py test [ARGUMENTS]  run the tests; the arguments go to pytest
python3 run.py lint              check style, types and the direction of imports
python3 run.py benchmark [NAME]  time Lotwise beside its peers
python3 run.py build             build the standalone application in dist/, and test it
python3 run.py build --windows   the same for Windows, under Wine on Debian; `test --windows` runs the tests there
python3 run.py wheel             build the Python package in dist/, and test it
"""

# Any Python must be able to read this file, so that an old one can say what is wrong.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Lotwise needs Python 3.11 or later, and this is Python " + sys.version.split()[0] + ".")

from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent / "packaging"))
    from tasks import main

    sys.exit(main(sys.argv[1:], __doc__))
