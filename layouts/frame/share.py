"""The Share window: the link, a QR code for the lecture hall, and an embed for a course page."""

import html as markup
from urllib.parse import urlsplit

from dash import html
from dash.development.base_component import Component

from chagas.settings import settings
from chagas.sharing.address import Address
from chagas.text.language import _
from layouts.parts.components import Copyable, Field, ShareNotes, attributes
from layouts.parts.scene import Children

_LONGEST_QR = 1500  # a denser code cannot be read from a seat


def window(title: str, *children: Component | None) -> Children:
    close = html.Button(_("Close"), **attributes(data_dialog=""))
    return [html.Div([html.H2(title, id="window-title"), close], className="window-top"), *children]


def whole_url(address: Address, site: str) -> str:
    return (settings().public_url or site) + address.link.lstrip("/")


def _qr_code(url: str, has_text: bool) -> Component:
    if len(url) > _LONGEST_QR:
        if has_text:
            return html.P(_("This link is too long for a QR code. Fewer labels or pins shorten it."), className="hint")
        return html.P(_("This link is too long for a QR code. Remove a pin to shorten it."), className="hint")
    import segno

    picture = segno.make_qr(url).svg_data_uri(light="white", omitsize=True)
    return html.Img(src=picture, alt=_("QR code of the link"), className="qr")


def _notes() -> Component:
    words = {
        "table": _(
            "The link does not carry your table. Send the file with it: “Save the table” is on the Fit tab. "
            "Whoever opens the link is told there that the table is missing."
        ),
        "text": _("The link holds the last text that was read with no mistake, and not what is now in the editor."),
    }
    return ShareNotes(words=words)


def share(address: Address, site: str) -> Children:
    url = whole_url(address, site)
    host = urlsplit(url).hostname or ""
    local = host in ("localhost", "::1", "0.0.0.0") or host.startswith("127.")
    warning = _(
        "This link works on this computer only. To open it to a class, run “chagas serve --host 0.0.0.0” "
        "and set CHAGAS_PUBLIC_URL to the address at which students reach this computer."
    )
    source = markup.escape(whole_url(address.viewing(embed="1"), site))
    frame = f'<iframe src="{source}" title="Chagas" width="100%" height="620" style="border:0"></iframe>'
    closed = _("Another site can show this only once the server's CHAGAS_EMBED names that site.")
    return window(
        _("Share"),
        Copyable(label=_("Link"), text=url, action=_("Copy"), first=True),
        _notes(),
        html.P(warning, className="remark") if local else None,
        Field(edit="title", label=_("A title to show with it"), value=address.get("title") or "", text=True),
        _qr_code(url, bool(address.model.text)),
        Copyable(label=_("Embed in a course page"), text=frame, action=_("Copy")),
        None if settings().embedders else html.P(closed, className="hint"),
    )
