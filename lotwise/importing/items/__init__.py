"""What only a list of items has: codes, stock, packs, price breaks and suppliers."""
