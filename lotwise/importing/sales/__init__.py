"""Sales in either shape, a log or periods across the columns, and their sums by whole period."""
