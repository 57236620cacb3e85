"""Run Lotwise from a checkout whose dependencies are installed; `run.py` installs them first."""

import sys

from lotwise.cli import main

if __name__ == "__main__":
    sys.exit(main())
