"""The window. No mathematics."""
