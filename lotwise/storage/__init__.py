"""The project file and its recovery."""
