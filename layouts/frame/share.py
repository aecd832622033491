"""The Share window: the link, a QR code for the lecture hall, and an embed for a course page."""

from urllib.parse import urlsplit

from dash import html
from dash.development.base_component import Component

from chagas.settings import settings
from chagas.sharing.address import Address
from chagas.text.language import _
from layouts.parts.components import Field, QrCode, ShareNotes, ShareText, attributes
from layouts.parts.scene import Children

_LONGEST_QR = 1500  # a denser code cannot be read from a seat


def window(title: str, *children: Component | None) -> Children:
    close = html.Button(_("Close"), **attributes(data_dialog=""))
    return [html.Div([html.H2(title, id="window-title"), close], className="window-top"), *children]


def whole_url(address: Address, site: str) -> str:
    return (settings().public_url or site) + address.link.lstrip("/")


def qr_code(address: Address, site: str) -> dict[str, str]:
    """Return the link with the picture of its QR code, or with the reason why it has none."""
    url = whole_url(address, site)
    if len(url) <= _LONGEST_QR:
        import segno

        return {"link": address.link, "picture": segno.make_qr(url).svg_data_uri(light="white", omitsize=True)}
    if address.model.text:
        reason = _("This link is too long for a QR code. Fewer labels or pins shorten it.")
    else:
        reason = _("This link is too long for a QR code. Remove a pin to shorten it.")
    return {"link": address.link, "reason": reason}


def _notes() -> Component:
    words = {
        "table": _(
            "The link does not carry your table. Send the file with it: “Save the table” is on the Fit tab. "
            "Whoever opens the link is told there that the table is missing."
        ),
        "text": _("The link holds the last text that was read with no mistake, and not what is now in the editor."),
    }
    return ShareNotes(words=words)


def share(site: str) -> Children:
    """Return the window, which is the same for every link. The browser fills it in, so it opens with no server."""
    host = urlsplit(settings().public_url or site).hostname or ""
    local = host in ("localhost", "::1", "0.0.0.0") or host.startswith("127.")
    warning = _(
        "This link works on this computer only. To open it to a class, run “chagas serve --host 0.0.0.0” "
        "and set CHAGAS_PUBLIC_URL to the address at which students reach this computer."
    )
    lacking = _("Your latest change is not in this link yet, because the server has not answered.")
    closed = _("Another site can show this only once the server's CHAGAS_EMBED names that site.")
    return window(
        _("Share"),
        ShareText(kind="link", label=_("Link"), action=_("Copy"), lacking=lacking),
        _notes(),
        html.P(warning, className="remark") if local else None,
        Field(edit="title", label=_("A title to show with it"), value="", follows=True, text=True),
        QrCode(alt=_("QR code of the link"), away=_("The QR code comes when the server is back.")),
        ShareText(kind="embed", label=_("Embed in a course page"), action=_("Copy")),
        None if settings().embedders else html.P(closed, className="hint"),
    )
