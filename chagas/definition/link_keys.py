"""The keys of a link that choose what is shown. No parameter of a built-in model may take one of these names.

A user's own model may have a parameter of any name, and stored links must open. So a new key needs a hyphen.
"""

PINS = ("pin1", "pin2", "pin3")

# In the order in which links hold them.
VIEW_KEYS = (
    "community", "preset", "tab", "tool", "map", "x", "y", "xrange", "yrange", "show", "scale", "hold",
    "outcome", "curve", "against", "ranges", "samples", "seed", "grid", "free", "goal", "lever", "units",
    "survey_year", "fit-year", "sensitivity", "specificity", "table", "own-table", "lesson", "step",
    "reveal", "title", *PINS, "lang", "embed",
)  # fmt: skip
TEXT = "text"  # of a user's own model
TRACKING = {
    "fbclid", "gclid", "dclid", "gbraid", "wbraid", "msclkid", "yclid", "twclid", "ttclid", "igshid", "igsh",
    "mc_cid", "mc_eid", "mkt_tok", "_ga", "_gl", "_hsenc", "_hsmi", "li_fat_id", "srsltid", "usp", "authuser",
}  # fmt: skip
PREFIX = "p."  # it may stand before any parameter of a user's own model


def is_tracking(key: str) -> bool:
    return key in TRACKING or key.startswith("utm_")


def is_value(key: str) -> bool:
    return key not in VIEW_KEYS and key != "format"


def link_key(name: str) -> str:
    """That sets a parameter, or a timed change."""
    return name if is_value(name) and name != TEXT and not is_tracking(name) else PREFIX + name
