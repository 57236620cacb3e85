"""Lists of open purchase orders, and what they and a new count tell about the order book."""
