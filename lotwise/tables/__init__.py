"""Cells, sheets, numbers, dates and headers, as people save them. It knows no model."""
