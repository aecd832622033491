"""The views by age: the predicted survey, and a real one on the Fit view."""

import base64
import io

import pandas as pd
import pytest

import chagas
from chagas import Scenario
from chagas.sharing.address import open_link
from chagas.text.numerals import show_percent
from scripts.client import finish
from tests.support import components, loose_texts, numbers, text_of, words
from tests.surveys import drawn_survey

AGES = "/village?years=310&d_m@300=0.05&tab=explore&tool=ages"
FILE = drawn_survey(0.014, 0.0004, 25, seed=None, tested=5000, width=10, survey_year=2012).to_csv(index=False).encode()


def traces(answer, region="view"):
    (plot, *_others) = components(answer["regions"][region], "Plot")
    return {trace.get("name"): trace for trace in plot["figure"]["data"]}


@pytest.fixture(scope="module")
def data(call):
    return call("upload", {"link": "/village?tab=fit", "file": base64.b64encode(FILE).decode()})["observations"]


def test_the_predicted_survey_follows_its_year_its_pins_and_its_changes(call):
    answer = call("page", {"link": f"{AGES}&pin1=village", "edits": [["survey_year", "305,5"]]})
    assert "survey_year=305.5" in answer["link"]
    drawn = traces(answer)
    ages = numbers(drawn["All positive"]["x"])
    own = chagas.seroprevalence(Scenario.from_link(AGES), ages, year=305.5)
    pinned = chagas.seroprevalence(Scenario("village"), numbers(drawn["Pin 1"]["x"]), year=305.5)
    assert numbers(drawn["All positive"]["y"]) == pytest.approx(100 * own["share"].to_numpy(), rel=1e-3)
    assert numbers(drawn["Born infected"]["y"]) == pytest.approx(100 * own["from_birth"].to_numpy(), rel=1e-3)
    assert numbers(drawn["Pin 1"]["y"]) == pytest.approx(100 * pinned["share"].to_numpy(), rel=1e-3)
    assert numbers(drawn[None]["x"]).tolist() == [5.5] and "A bug lives" in drawn[None]["text"][0]
    assert "a steady 7.24 in 1,000" in text_of(answer["regions"]["view"])


def test_the_last_year_follows_the_runs_end_and_a_bad_one_is_refused(call):
    assert call("page", {"link": f"{AGES}&survey_year=3", "edits": [["survey_year", 310]]})["link"] == AGES
    refused = call("page", {"link": AGES, "edits": [["survey_year", "2012"]]})
    assert refused["link"] == AGES and "from 0 to 1,000" in refused["errors"]["survey_year"]
    assert open_link("/sylvatic?tab=explore&tool=ages").problems


@pytest.mark.parametrize("more", ["", "&y=b_h&yrange=1e-6:1e-4:log"])
def test_a_sweep_of_the_children_has_the_two_percent_line(call, more):
    link = f"/village?years=200&tab=explore&outcome=under_five&x=P_VN&xrange=1e-6:0.001:log&grid=4{more}"
    drawn = words(finish(call, link)[0]["regions"]["later"])
    assert "<b>2%</b>" in drawn and "transmission has stopped" in drawn


@pytest.mark.parametrize(("model", "is_fitted"), [("village", True), ("control", True), ("sylvatic", False)])
def test_a_survey_is_drawn_and_told_at_once_in_any_model(call, data, model, is_fitted):
    answer = call("page", {"link": f"/{model}?tab=fit", "data": data})
    view = answer["regions"]["view"]
    assert "About 14 in 1,000 were infected each year until around 1987, and about 0.4 since." in text_of(view)
    assert numbers(traces(answer)["Survey"]["x"]).tolist() == [5, 15, 25, 35, 45, 55, 65]
    assert ("Model" in traces(answer)) == ("Find the best fit" in text_of(view)) == is_fitted
    assert loose_texts([view]) == [] and not answer["basis"]["isPaced"]


def test_the_tests_errors_are_in_the_link_and_must_leave_it_of_some_use(call, data):
    edits = [["sensitivity", "90%"], ["specificity", "0,05"]]
    answer = call("page", {"link": "/village?tab=fit", "data": data, "edits": edits})
    assert (
        answer["link"] == "/village?tab=fit&sensitivity=0.9" and "add up to over 1" in answer["errors"]["specificity"]
    )
    assert chagas.force_of_infection(FILE, 0.9).to_dict()["sentence"] in text_of(answer["regions"]["view"])


def test_a_fit_goes_on_to_spraying_and_exports(call, data):
    link = "/control?years=300&tab=fit&samples=1"
    answer, rows = finish(call, link, data=data)
    fit = chagas.fit(Scenario("control", years=300), FILE, ["beta_h"], starts=1)
    (offer,) = components(answer["regions"]["later"], "A")
    address, problems = open_link(offer["href"])
    assert not problems and address.get("tool") == "ages" and address.scenario.changes[0][:2] == (300, "mu_v")
    assert address.pins[0].scenario.values["beta_h"] == pytest.approx(fit.estimates["beta_h"], rel=1e-5)
    children = chagas.seroprevalence(address.scenario, [0]).attrs["under_five"]
    assert f"After 20 years, {100 * children:.3g}% of children" in text_of(answer["regions"]["later"])
    for form in ("csv", "xlsx"):
        for sent, column in (("", "model"), (rows, "estimate")):
            file = base64.b64decode(call("export", {"link": link, "data": data, "form": form, "rows": sent})["file"])
            assert column in (pd.read_csv if form == "csv" else pd.read_excel)(io.BytesIO(file))


@pytest.mark.parametrize(("model", "key"), [("village", "estimates"), ("blowfly", "constant")])
def test_the_snippet_repeats_the_work(call, data, tmp_path, capsys, model, key):
    (path := tmp_path / "a.csv").write_bytes(FILE)
    request = {
        "link": f"/{model}?tab=fit&sensitivity=0.9&samples=1",
        "data": data,
        "dialog": "export",
        "name": str(path),
    }
    (box,) = components(call("page", request | {"options": {"start": "2000"}})["regions"]["dialog"], "Copyable")
    exec(box["text"], names := {})
    assert (
        key in names["table"] and chagas.force_of_infection(FILE, 0.9).to_dict()["sentence"] in capsys.readouterr().out
    )


def forecast(call, link, **request):
    later = finish(call, link, **request)[0]["regions"]["later"]
    (offer,) = components(later, "A")
    return text_of(later), offer["href"]


def test_fit_is_as_it_was_left_after_the_forecast_has_made_the_run_longer(call):
    link = "/village?P_VN=0.0001&years=100&d_m@88=0.05&tab=fit&samples=1&specificity=0.99&table=simulated-survey"
    told, onward = forecast(call, link)
    back = call("page", {"link": onward, "edits": [["tab", "fit"], ["samples", "1"]]})
    assert open_link(back["link"]).address.scenario.values["years"] == 120
    assert "for year 100 of its run" in text_of(back["regions"]["view"])
    told_again, onward_again = forecast(call, back["link"])
    assert told_again.partition("What would")[2] == told.partition("What would")[2]
    assert open_link(onward_again).address.scenario.changes == open_link(onward).address.scenario.changes
    (box,) = components(call("page", {"link": back["link"], "dialog": "export"})["regions"]["dialog"], "Copyable")
    assert "chagas.fit(scenario.replace(years=100.0)" in box["text"]


def test_the_forecast_tells_the_infected_from_those_who_test_positive_and_distrusts_a_poor_fit(call, data):
    told, onward = forecast(call, "/village?years=300&tab=fit&samples=1&specificity=0.9", data=data)
    infected = chagas.seroprevalence(Scenario.from_link(onward), [0]).attrs["under_five"]
    assert f"{show_percent(infected)} of children under five would be infected" in told
    assert f"would show {show_percent(0.1 + 0.9 * infected)} positive" in told
    assert "This fit is poor" in told
    assert "Do not trust this forecast" in told
    good, _onward = forecast(call, "/village?years=100&d_m@88=0.05&tab=fit&samples=1&table=simulated-survey")
    assert "Do not trust" not in good


def test_the_lesson_keeps_the_year_to_itself_until_the_prediction(call):
    link = "/village?P_VN=0.0001&years=100&tab=fit&table=simulated-survey&lesson=surveys&step=2"
    waiting, revealed = (words(call("page", {"link": each})["regions"]["view"]) for each in (link, f"{link}&reveal=3"))
    assert "These are not observations" in waiting and "Two periods" not in waiting and "around 2007" not in waiting
    assert "until around 2007" in revealed
