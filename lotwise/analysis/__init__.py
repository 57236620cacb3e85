"""Questions that span models or many solves: what-if, comparison, batches, fits. No Qt, no files."""
