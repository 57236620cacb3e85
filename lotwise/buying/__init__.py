"""The buyer's week, in stages that are each a frozen value: items → demand → stock policy → plan → today.

The plan's quantities are handed in; nothing here searches for them. Arrays have the items along their last axis.
"""

EVERY = slice(None)
"""As the `at` that picks items, all of them."""
