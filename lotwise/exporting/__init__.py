"""Workbooks, CSV files and the content of the printed report, all drawn from what a result says of itself."""
