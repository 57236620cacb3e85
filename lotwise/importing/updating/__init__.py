"""Several tables made into one scenario of many items, or read into one that exists."""
