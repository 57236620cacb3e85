"""Widgets that know no particular model."""
