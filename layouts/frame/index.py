"""The HTML around Dash's app, with what a visitor is told when the app cannot start."""

import base64
import hashlib
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from chagas.text.language import _, current_language

OLDEST_BROWSERS = {"chrome": "109", "safari": "15.4", "firefox": "115"}
INLINE_SCRIPT = "before-all.js"  # it is written into the page, and left out of the bundle

_SCRIPT = (Path(__file__).parents[2] / "assets" / INLINE_SCRIPT).read_text("utf-8")
SCRIPT_HASH = f"'sha256-{base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()}'"

# The style is inline, as the style sheets may be what is missing.
_STYLE = "margin:0;padding:.6em 1em;background:#fdf3d8;color:#1f2328"

TEMPLATE = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><!--head-->{%css%}</head>
<body><!--notices-->{%app_entry%}{%config%}{%scripts%}<!--scripts-->{%renderer%}</body>
</html>"""


class PageFiles(NamedTuple):
    """The paths of the page's own files, under the prefix."""

    styles: str
    scripts: str
    plotly: str
    preview: str  # the first module of the browser's solver
    modules: Sequence[str]  # all of its written modules


def _notices() -> str:
    too_old = _(
        "This browser is too old, so parts of the page may not work. It needs Chrome {chrome}, Safari {safari} "
        "(iOS {safari}) or Firefox {firefox}, or anything newer.",
        **OLDEST_BROWSERS,
    )
    not_loaded = _("Part of the page did not load. It will try again by itself in a moment.")
    notices = [
        f'<p id="too-old" role="alert" style="{_STYLE}" hidden>{escape(too_old)}</p>',
        f'<p id="not-loaded" role="alert" style="{_STYLE}" hidden>{escape(not_loaded)}</p>',
        f"<noscript>{escape(_('This page needs JavaScript.'))}</noscript>",
    ]
    return "".join(notices)


def completed(page: str, *, prefix: str, files: PageFiles) -> str:
    """The template as Dash filled it, in the current language."""
    head = [
        f'<meta name="base" content="{prefix}">',  # with a <base>, Plotly ties its clipping to an address that changes
        f'<link rel="icon" href="{prefix}assets/icon.svg">',
        f'<meta name="plotly" content="{prefix}{files.plotly}">',
        f'<meta name="preview" content="{prefix}{files.preview}">',
        f'<meta name="modules" content="{" ".join(prefix + path for path in files.modules)}">',
        f"<script>{_SCRIPT}</script>",  # before any file whose failure it must notice
        f'<link rel="stylesheet" href="{prefix}{files.styles}">',
    ]
    page = page.replace('<html lang="en">', f'<html lang="{current_language()}">')
    page = page.replace("<!--scripts-->", f'<script src="{prefix}{files.scripts}"></script>')
    return page.replace("<!--head-->", "".join(head)).replace("<!--notices-->", _notices())
