"""A model with its values and timed changes, and the text of a link."""
