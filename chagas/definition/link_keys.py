"""The keys of a link that choose what is shown. No parameter may take one of these names."""

PINS = ("pin1", "pin2", "pin3")

# In the order in which links hold them.
VIEW_KEYS = (
    "community", "preset", "tab", "tool", "map", "x", "y", "xrange", "yrange", "show", "scale", "hold",
    "outcome", "curve", "against", "ranges", "samples", "seed", "grid", "free", "goal", "lever", "units",
    "survey_year", "sensitivity", "specificity", "table", "lesson", "step",
    "reveal", "title", *PINS, "lang", "embed",
)  # fmt: skip


def is_value(key: str) -> bool:
    return key not in VIEW_KEYS and key != "format"
