"""What the page concludes, as a student reads it."""

import pytest
from scipy.signal import find_peaks

import chagas
from chagas import Scenario
from chagas.simulation.accuracy import Care
from scripts.client import finish
from tests.support import components, numbers, text_of, words

CYCLING = "blowfly?d_h=0.4&tau=500&C=1000"


@pytest.fixture
def read(call):
    def region(link, name="verdict", **more):
        return text_of(call("page", {"link": link, **more})["regions"][name])

    return region


@pytest.mark.parametrize(
    "name", ["village", "control", "blowfly", "sylvatic", "control?mu_v=0.03", "village?d_h=0.003"]
)
def test_a_verdict_from_steady_states_says_that_it_is_about_the_long_run(read, name):
    assert "in the long run" in read(name)


@pytest.mark.parametrize("name", ["village", "control", "blowfly", "sylvatic"])
def test_a_run_that_arrives_needs_no_second_sentence(read, name):
    assert "This run" not in read(name)


@pytest.mark.parametrize(
    ("link", "long_run", "this_run"),
    [
        ("village?K_house=3530&b_h=1.52e-7&c_f=9.38", "dies out", "17% of people"),
        ("village?K_house=3530&b_h=1.52e-7&c_f=9.38&tab=stability", "dies out", "17% of people"),
        ("village?d_h=0.0031", "The bugs die out", "there are 81.1 bugs"),
        ("blowfly?years=10", "22% of people", "in year 10 "),
        ("control?years=1", "86% of people", "in year 1,"),
        ("sylvatic?years=0.05", "56% of hosts", "of hosts and"),
    ],
)
def test_where_a_run_ends_far_from_the_long_run_both_are_given(read, link, long_run, this_run):
    before, far, after = read(link).partition("This run ends far from that")
    assert far
    assert long_run in before
    assert this_run in after
    assert this_run in chagas.analyse(Scenario.from_link(link)).to_dict()["notes"][0]


@pytest.mark.parametrize(
    "link",
    [
        "village?V_i_0=0&N_i_0=0&D_i_0=0",
        "village?V_i_0=0&N_i_0=0&D_i_0=0&d_h=0.09",
        "blowfly?V_i_0=0&N_i_0=0",
        "control?i_a_0=0&i_c_0=0&i_t_0=0&i_v_0=0",
        "sylvatic?I_v_0=0",
    ],
)
def test_a_run_with_no_infection_is_not_said_to_have_any(read, link):
    assert "starts with no infection" in read(link)
    assert "%" not in read(link)


def test_a_run_with_no_bugs_is_not_said_to_have_any(read):
    assert read("village?V_0=0&V_i_0=0").startswith("This run starts with no bugs")


@pytest.mark.parametrize(
    ("link", "told"),
    {
        "village?d_m@10=0.012&d_m@20=0.00327": "The bugs fall to 104 in year 20, and are back by year 23.2; in year 50",
        "village?d_m@0=0.1&d_m@2=0.00327": "The bugs fall to under one in year 2",
        "village?d_m@10=0.012&d_m@49=0.00327&years=20": "The bugs fall from 24,600 to 104",
        "village?K_house@10=1000": "The bugs rise from 24,600 to 49,",
        "control?mu_v@20=0.03": "The bugs fall from 500,000 to 83,300",
        "control?q@15=0.9": "In year 15, 86% of people carry the infection; in year 50, 42%",
        "sylvatic?phi@2=0.01": "In year 2, 56% of hosts",
    }.items(),
)
def test_with_timed_changes_one_sentence_tells_this_run(read, link, told):
    assert read(link).startswith(told)
    assert "die out" not in read(link)


@pytest.mark.parametrize("query", ["tau=400&V_0=40000", "tau=400&V_0=20000", "V_0=5000&V_i_0=0", "years=1", "tau=20"])
def test_of_two_futures_the_one_told_is_the_one_reached(read, query):
    scenario = Scenario.from_link(f"village?A=500&E=0.2&{query}")
    reached = chagas.simulate(scenario, [365 * 300])["V"].iloc[0]
    assert f"From this start the bugs settle at {'1,670' if reached < 7000 else '18,100'}" in read(scenario.link)


def test_cycling_bugs_get_their_simulated_range_mean_and_infection(read):
    verdict = read(CYCLING)
    assert "cycle around 52" in verdict
    assert "In the long run the infection stays" in verdict
    assert "18% of people" in verdict
    assert "does not decide" in verdict
    assert "In the long run the infection dies out" in read(CYCLING.replace("C=1000", "C=1500"))


def test_no_steady_state_of_the_infection_is_drawn_for_cycling_bugs(call):
    bugs, people, _dogs = components(call("page", {"link": CYCLING}), "Plot")
    dotted = [
        [t for t in plot["figure"]["data"] if t.get("line", {}).get("dash") == "2px,3px"] for plot in (bugs, people)
    ]
    assert [len(lines) for lines in dotted] == [1, 0]


def test_treatment_is_judged_by_the_years_lived_with_the_infection(read):
    remark = read("control?q@15=0.9", "view")
    wanted = ["cut the years", "At the end 2,090 are infected, against 4,320", "43,100, against 18,000", "cured"]
    assert [remark.index(part) for part in wanted] == sorted(remark.index(part) for part in wanted)


@pytest.mark.parametrize(
    ("link", "told"),
    {
        "village?d_m@10=0.012&d_m@20=0.00327": "against 369.",
        "village?gamma_Ni@5=0.0003": "so fewer years need not be better.",
        "control?q=0.9&q@15=0": "because fewer people are cured and can be infected again.",
        "stages?years=12&a_N@5=0.1": "New infections",
    }.items(),
)
def test_a_campaign_is_explained_only_where_its_numbers_could_mislead(read, link, told):
    assert told in read(link, "view")
    assert "disagree" not in read(link, "view")


@pytest.mark.parametrize(
    ("link", "warned"),
    {
        "village?V_i_0=0&N_i_0=0&D_i_0=1": "",
        "blowfly": "",
        "village?d_m@1=0.03&d_m@4=0.00327": "The bugs fall below one",
        "village?V_i_0=0&N_i_0=0&D_i_0=1&b_h=0&E=0&b_h@20=0.0000355": "less than one bug, person or animal",
    }.items(),
)
def test_dying_out_is_judged_for_all_bugs_together_and_all_the_infected_together(read, link, warned):
    assert ("would probably have died out" in read(link, "verdict")) == bool(warned)
    assert warned in read(link, "verdict")


@pytest.mark.parametrize(
    ("link", "plot", "curve", "truth"),
    [
        ("stages?spray_last_year=32&phi_l=27.4&moulting=printed", 0, "House bugs", 10312),
        ("village?d_h=0.0663&tau=1020&V_min_house=64.9&blood_supply=feeds", 0, "All bugs", 22048),
    ],
)
def test_the_picture_at_rest_and_a_comparison_are_exact(call, link, plot, curve, truth):
    traces = components(call("page", {"link": link}), "Plot")[plot]["figure"]["data"]
    drawn = next(trace for trace in traces if trace.get("name") == curve)
    assert numbers(drawn["y"])[-1] == pytest.approx(truth, rel=2e-3)
    assert chagas.compare(Scenario.from_link(link)).loc["end_V"].iloc[0] == pytest.approx(truth, rel=2e-3)


def test_a_chaotic_run_is_said_to_be_too_sensitive_but_not_during_a_drag(read):
    chaotic = "blowfly?d_h=2&d_m=0.1&tau=100&years=100"
    assert "too sensitive" in read(chaotic, "verdict")
    assert "too sensitive" in read("blowfly?pin1=" + chaotic.replace("&", "%26"), "view")
    assert "too sensitive" not in read(chaotic, "verdict", rough=True)
    scenario = Scenario.from_link(chaotic)
    assert chagas.compare(Scenario("blowfly"), scenario).attrs["too_sensitive"] == [scenario.link]


def test_the_label_of_a_falling_curve_is_below_it(call):
    traces = components(call("page", {"link": "control?q@15=0.9"}), "Plot")[0]["figure"]["data"]
    labels = next(trace for trace in traces if trace["mode"] == "text")
    (chronic,) = [i for i, text in enumerate(labels["text"]) if text.startswith("Chronic")]
    assert labels["textposition"][chronic] == "bottom left"
    assert numbers(labels["y"])[chronic] < 1960


@pytest.mark.parametrize(("module", "units"), [("levers", "theta"), ("measures", "own")])
def test_levers_say_when_their_runs_are_too_sensitive(call, monkeypatch, module, units):
    monkeypatch.setattr(f"chagas.experiments.{module}.care_over", lambda *_: Care(too_sensitive=True))
    assert "too sensitive" in text_of(finish(call, f"stages?years=1&tab=control&units={units}")[0]["regions"]["later"])


def test_the_levers_of_cycling_bugs_show_the_simulated_infection(call):
    drawn = finish(call, f"{CYCLING}&tab=control&units=theta")[0]["regions"]["later"]
    assert "already" not in text_of(drawn)
    assert "C = 1,440" in text_of(drawn)
    (shares,) = [plot for plot in components(drawn, "Plot") if plot["id"] == "plot-C-share"]
    people = next(trace for trace in shares["figure"]["data"] if trace.get("name") == "People")
    assert numbers(people["y"])[0] == pytest.approx(18, abs=0.7)


@pytest.mark.parametrize("axes", ["x=tau", "x=tau&y=d_h&grid=12", "x=tau&outcome=share_people&grid=12"])
def test_a_sweep_is_hatched_where_the_bugs_cycle(call, axes):
    drawn = finish(call, f"village?d_h=0.03&tab=explore&{axes}")[0]["regions"]["later"]
    assert "fillpattern" in words(drawn)
    assert "does not decide" in text_of(drawn)
    assert "fillpattern" not in words(finish(call, "village?tab=explore&x=b_h")[0])


def test_an_effect_that_cannot_be_told_from_0_is_grey(call):
    (plot,) = components(finish(call, "control?tab=explore&tool=sensitivity")[0], "Plot")
    (bars,) = plot["figure"]["data"]
    grey = [name for name, colour in zip(bars["y"], bars["marker"]["color"], strict=True) if colour == "--edge"]
    assert grey == ["Acute cases cured <i>q</i>"]


@pytest.mark.parametrize("tool", ["sweep&grid=5", "elasticities", "sensitivity&samples=20", "ensemble&samples=3"])
@pytest.mark.parametrize(("values", "offered"), [("d_h=0.09", True), ("d_h=0.005&tau=5&d_m=0.001", False)])
def test_the_last_years_mean_is_offered_where_an_end_value_swings(call, tool, values, offered):
    drawn = finish(call, f"village?{values}&years=10&tab=explore&outcome=end_V&x=K_house&tool={tool}")[0]
    assert ("mean_V" in words(drawn)) == offered


def test_a_click_on_an_axis_moves_the_change_at_year_0_that_it_stands_for(call):
    link = "control?mu_v@0=0.05&tab=stability"
    (plot,) = components(finish(call, link)[0], "Plot")
    answer = call("page", {"link": link, "edits": [[plot["clicks"]["x"], 0.01], [plot["clicks"]["y"], 500]]})
    assert answer["link"] == "/control?N_nt=500&mu_v@0=0.01&tab=stability"
    assert answer["later"]["marker"] == [0.01, 500]


def test_the_picture_at_rest_reaches_every_peak_of_a_cycle(call):
    drawn = components(call("page", {"link": CYCLING}), "Plot")[0]["figure"]["data"]
    bugs = numbers(next(trace for trace in drawn if trace.get("name") == "All bugs")["y"])
    peaks = bugs[find_peaks(bugs, height=1e6)[0]][10:]
    assert peaks.min() > 0.995 * peaks.max()
