"""Stock by money: what each item is worth holding, the order that follows, and what that is expected to give."""
