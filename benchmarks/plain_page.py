"""The page to beat: the village on `dcc.Slider`s, with a callback that returns the whole figure."""

from typing import Any

import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html
from plotly.subplots import make_subplots

import chagas
from chagas.models.registry import MODELS

PARAMETERS = MODELS["village"].parameters

app = Dash(__name__, health_endpoint="healthz", include_assets_files=False)
sliders = [
    html.Div(
        [
            name,
            dcc.Slider(
                id=name,
                min=each.default / 2,
                max=each.default * 1.5,
                step=each.default / 200,
                value=each.default,
                marks=None,
                updatemode="drag",
            ),
        ]
    )
    for name, each in PARAMETERS.items()
]
app.layout = html.Div(
    [html.Div(sliders, style={"width": 340}), dcc.Graph(id="figure", style={"flex": 1, "height": 560})],
    style={"display": "flex"},
)
server = app.server


@app.callback(Output("figure", "figure"), [Input(name, "value") for name in PARAMETERS])
def figure(*values: float) -> Any:
    table = chagas.simulate(
        chagas.Scenario("village", **dict(zip(PARAMETERS, values, strict=True))), range(0, 18251, 73)
    )
    whole = make_subplots(2, 2)
    for i, name in enumerate(table):
        whole.add_trace(go.Scatter(x=table.index / 365, y=table[name], name=name), i // 2 + 1, i % 2 + 1)
    return whole
