"""The search where suppliers' terms make costs jump: between price tiers, and between cycles."""
