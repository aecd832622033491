"""Builds the Dash app. A WSGI server loads `app:server`."""

from pathlib import Path

from dash import Dash

import callbacks
from chagas.settings import settings
from layouts.frame import index
from layouts.frame.page import skeleton

app = Dash(
    __name__,
    assets_folder=str(Path(__file__).with_name("assets")),
    assets_ignore=index.INLINE_SCRIPT,
    assets_path_ignore=["^live$"],  # callbacks/live_scripts.py serves these
    url_base_pathname=settings().prefix,
    index_string=index.TEMPLATE,
    title="Chagas",
    update_title=None,
    add_log_handler=False,
    enable_mcp=False,
    shared_storage=None,
)
app.layout = skeleton()
callbacks.register(app)
server = app.server
