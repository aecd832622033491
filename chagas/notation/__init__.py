"""A user's own model as text: reading it, writing a copy of a built-in one, and packing it. See docs/own-models.md."""
