"""What depends on one history alone, kept so that editing one item works on only that item again."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Learnt:
    """`places` gives the row of `rows` for the digest of each history."""

    places: Mapping[bytes, int]
    rows: np.ndarray
