"""Edits to the tables among a scenario's inputs, as typed or saved. Any value may be of the wrong type."""
