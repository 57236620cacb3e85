"""What depends on one history alone, kept so that editing one item works on only that item again."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lotwise.forecasting.odd import Odd


@dataclass(frozen=True, eq=False)
class Learnt:
    """`places` gives the row of `rows` for the digest of each history with its shared season.

    `digest` is that of all that was given. `odd` periods were left out, and a figure that is `unheard_of` is one.
    """

    places: Mapping[bytes, int]
    rows: np.ndarray
    odd: Odd
    unheard_of: float
    digest: bytes = b""
