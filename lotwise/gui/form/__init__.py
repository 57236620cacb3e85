"""The input form, built from a model's declarations."""
