"""Tables as planners keep them, turned into scenarios and histories."""
