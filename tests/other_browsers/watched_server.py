"""The dashboard with watch.js at the top of each page."""

import os
from pathlib import Path

import flask
import waitress

from app import server

server.add_url_rule("/watch.js", view_func=lambda: flask.send_file(Path(__file__).with_name("watch.js")))


@server.after_request
def add_the_watch(response):
    if response.mimetype == "text/html":
        response.set_data(response.get_data().replace(b"<head>", b'<head><script src="/watch.js"></script>'))
    return response


waitress.serve(server, host="127.0.0.1", port=int(os.environ["PORT"]))
