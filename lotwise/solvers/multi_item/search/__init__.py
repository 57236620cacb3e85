"""The search for the best plans. Its files are not offered to programs, and may move."""
