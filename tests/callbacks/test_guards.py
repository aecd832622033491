import base64
import gzip
import json
import math
import mimetypes
import random
import re

import numpy as np
import pytest

from chagas.fitting.example import example_table
from chagas.scenarios import links
from chagas.scenarios.scenario import Scenario
from layouts.parts import actions, ids
from scripts.client import envelope, finish
from tests.support import views_of, words

CALL = "/_dash-update-component"
HOSTILE = [
    None,
    True,
    -1,
    0,
    1e308,
    10**400,
    math.nan,
    math.inf,
    "",
    "nan",
    "\ud800",
    "x" * 5000,
    [],
    [[]],
    [None, 1],
    {},
    {"a": {}},
    2.5,
]


@pytest.mark.parametrize("path", ["/", "/village", "/stages/", "/control?mu_v=abc", "/healthz"])
def test_routes_answer_with_the_usual_headers(client, path):
    response = client.get(path)
    assert response.status_code == 200 and response.headers["X-Content-Type-Options"] == "nosniff"
    policy = response.headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "frame-ancestors 'self'" in policy and "unsafe-eval" not in policy


def test_debug_is_off(client):
    assert not client.application.debug and '"ui":false' in client.get("/").text


@pytest.mark.parametrize(
    "path",
    [
        "/vilage",
        "/village/more",
        "/lessons/none",
        "/lessons/delay/9",
        "/assets/none.js",
        "/<b>",
        "/_dash-component-suites/x/y.js",
        "/_dash-component-suites/dash/y.js",
    ],
)
def test_an_unknown_path_gets_a_helpful_404(client, path):
    response = client.get(path)
    assert response.status_code == 404 and 'href="/village"' in response.text and "<b>" not in response.text


@pytest.mark.parametrize(
    ("request_", "status", "cause"),
    [
        ({"data": b" " * (8 * 2**20 + 1)}, 413, "8 MB"),
        ({"data": gzip.compress(b" " * 2**26), "headers": {"Content-Encoding": "gzip"}}, 415, "compressed"),
        ({"data": b"[" * 50_000}, 400, "no call"),
        ({"data": b"[" + b"[]," * 2_000_000 + b"[]]"}, 400, "no call"),
        ({"data": b"not json"}, 400, ""),
        ({"data": json.dumps(envelope("page", {"edits": [["tau", 1]] * 201}))}, 400, "200"),
    ],
    ids=range(6),
)
def test_a_request_past_a_limit_is_refused_with_the_reason(client, request_, status, cause):
    response = client.post(CALL, content_type="application/json", **request_)
    assert response.status_code == status and cause in response.text


def test_a_link_past_the_limit_is_refused(client):
    response = client.get("/village?title=" + "x" * links.LONGEST_LINK)
    assert response.status_code == 414 and "32000" in response.text


def damaged(value, draws):
    """With one part, at any depth, replaced or removed."""
    if isinstance(value, dict | list) and value and draws.random() < 0.9:
        copy = value.copy()
        key = draws.choice(list(copy) if isinstance(copy, dict) else range(len(copy)))
        if draws.random() < 0.1:
            del copy[key]
        else:
            copy[key] = damaged(copy[key], draws)
        return copy
    if isinstance(value, str) and value and draws.random() < 0.5:
        at = draws.randrange(len(value))
        return (
            value[:at]
            + draws.choice(["", "|", "%", "&x=", "@", ":", "9e999", "\0", "\ud800", "//["])
            + value[at + draws.randint(0, 3) :]
        )
    return draws.choice(HOSTILE)


def test_no_damaged_payload_causes_a_500(client, call, effort):
    file = base64.b64encode(example_table(Scenario("village"), {"d_m": (0.001, 0.01)}).text.encode()).decode()
    data, options = (
        call("upload", {"link": "village", "file": file})["observations"],
        {
            "columns": {"V_i": "V"},
            "start": "2000",
            "decimal": "point",
            "layout": "down",
            "times": "elapsed",
            "year": "2000",
            "dash": "zero",
            "sheet": "",
        },
    )
    ensemble, fit = "/village?tab=explore&tool=ensemble&samples=4&years=2", "/village?tab=fit&samples=1&years=2"
    edits = [
        "tau",
        "blood_supply",
        "preset",
        actions.RenamePin("0").key,
        actions.SetChange("d_m", "0", "value").key,
        actions.SetChange("d_m", "0", "year").key,
        actions.StartCampaign("d_m").key,
        actions.SetAxis("x", "E", "0:1", "low").key,
        actions.SetRange("ranges", "E:0:1", "E", "high").key,
        actions.SetAbundance("bos").key,
        "title",
        "xrange",
    ]
    lowering = call("page", {"link": "village?years=2&tab=stability&x=E", "edits": [["D_house", 0]]})
    sound = [
        *(
            ("page", {"link": "/village?d_m@1=0.1&years=2&pin1=village", "edits": [[key, "0.5"]], "have": {"view": ""}})
            for key in edits
        ),
        ("page", {"link": fit, "data": data, "dialog": "export", "name": "a.csv", "options": options}),
        (
            "page",
            {
                "link": "/village?lesson=delay&step=2&years=2&community=bos:1",
                "dialog": "share",
                "site": "http://a.test/",
            },
        ),
        ("later", {"link": ensemble, "start": 4, "rows": finish(call, ensemble)[1], "whole": False, "stop": False}),
        ("later", {"link": fit, "data": data, "start": 0, "rows": "", "truth": "/village?d_m=0.005"}),
        ("export", {"link": "/village?tab=fit&table=amama-dogs", "form": "table"}),
        ("upload", {"link": "village", "file": file, "options": options, "example": False}),
        ("probe", {}),
        ("page", {"link": lowering["link"], "memory": lowering["memory"], "edits": [["D_house", 1]]}),
        ("page", {"link": "village?years=2", "memory": lowering["memory"], "edits": [["tab", "stability"]]}),
        ("export", {"link": ensemble, "form": "xlsx", "rows": finish(call, ensemble)[1], "site": "http://a.test/"}),
    ]
    assert {channel for channel, _ in sound} == set(ids.CHANNELS)
    draws, statuses = random.Random(2), set()
    for _ in range(700 * effort):
        channel, request = draws.choice(sound)
        body = (
            damaged(envelope(channel, request), draws)
            if draws.random() < 0.15
            else envelope(channel, damaged(request, draws))
        )
        statuses.add(status := client.post(CALL, data=json.dumps(body), content_type="application/json").status_code)
        assert status < 500, repr(body)[:1500]
    assert statuses == {200, 400}


@pytest.mark.parametrize("link", [link for link in views_of("village") if "explore" in link or "control" in link])
@pytest.mark.parametrize("value", [math.nan, math.inf, -1.0, 0.0, 1e150])
def test_forged_rows_never_cause_a_500(client, call, link, value):
    last, text = finish(call, link)
    rows = np.frombuffer(base64.b64decode(text)).reshape(max(last["size"], 1), -1).copy()
    rows[:, 1:] = value
    request = {"link": link, "start": last["size"], "rows": base64.b64encode(rows).decode(), "form": "csv"}
    with np.errstate(all="ignore"):
        assert {client.post(CALL, json=envelope(channel, request)).status_code for channel in ("later", "export")} <= {
            200,
            400,
        }


def test_a_setting_past_its_limit_is_refused_on_the_page(call):
    assert "2,000" in words(finish(call, "village?tab=explore&tool=ensemble&samples=5000")[0])
    assert "100,000" in call("page", {"link": "village", "edits": [["samples", "1000000"]]})["errors"]["samples"]


def test_files_have_their_types_whatever_the_system_calls_them(client, monkeypatch):
    """Python reads the types from Windows' registry, where any installer may have called a script plain text."""
    mimetypes.init()
    for suffix in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    assert mimetypes.guess_type("page.js")[0] == "text/plain"
    files = re.findall(r'(?:src|href)="([^"]+?\.(js|css|svg))[?"]', client.get("/").text)
    types = {"js": "text/javascript", "css": "text/css", "svg": "image/svg+xml"}
    assert {suffix for _path, suffix in files} == types.keys()
    for path, suffix in files:
        response = client.get(path, headers={"Accept-Encoding": "gzip, deflate"}, buffered=True)
        assert response.mimetype == types[suffix], path
        assert response.content_encoding or len(response.data) < 500, path


@pytest.mark.parametrize("encodings", ["gzip, deflate", "gzip, deflate, br, zstd", "identity"])
@pytest.mark.parametrize("asset", ["20-page.js", "theme.css", "icon.svg"])
def test_an_asset_that_the_browser_holds_is_not_sent_again(client, asset, encodings):
    headers = {"Accept-Encoding": encodings}
    with client.get(f"/assets/{asset}", headers=headers) as first:
        headers["If-None-Match"] = first.headers["ETag"]
    with client.get(f"/assets/{asset}", headers=headers) as second:
        assert (second.status_code, second.data) == (304, b"")
