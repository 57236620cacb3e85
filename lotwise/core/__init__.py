"""What every layer shares: declared inputs, units, wording and the shape of an answer. No Qt, no files."""
