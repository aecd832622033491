"""Builds the Dash app. A WSGI server loads `app:server`."""

from dash import Dash

import callbacks
from callbacks.bundles import ASSETS
from chagas.settings import settings
from layouts.frame import index
from layouts.frame.page import skeleton

app = Dash(
    __name__,
    assets_folder=str(ASSETS),
    include_assets_files=False,  # callbacks/bundles.py and callbacks/live_scripts.py serve them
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
