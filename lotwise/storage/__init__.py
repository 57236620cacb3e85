"""Project files, table import and exports. No Qt."""
