"""Tables on screen: results to read, and inputs to edit."""
