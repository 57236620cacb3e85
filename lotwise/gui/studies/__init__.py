"""The views beside the plan that take many solves: what-if, comparison, and all scenarios at once."""
