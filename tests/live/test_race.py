"""The server draws a drag only where the browser is slow and the server is faster."""

import pytest


def one_after_another(*milliseconds):
    return [[1000 * place, 1000 * place + time] for place, time in enumerate(milliseconds)]


@pytest.mark.parametrize(
    ("pictures", "answers", "wanted"),
    [
        (one_after_another(350, 400, 380), [120, 130], True),
        (one_after_another(350, 400, 380), [420, 500], False),
        (one_after_another(40, 45, 42), [10, 12], False),
        (one_after_another(30, 400, 30), [120], False),
        (one_after_another(350, 400, 380), [], False),
        (one_after_another(350, 400, 380), [120, 130, 900, 950], False),
        ([[0, 50], [10, 100], [20, 150], [30, 200]], [60], False),
    ],
    ids=["slow phone", "far server", "smooth", "one slow picture", "no answer", "server slows", "queued pictures"],
)
def test_the_faster_of_browser_and_server_draws(node, pictures, answers, wanted):
    assert node("race", pictures=pictures, answers=[[time, True] for time in answers], milliseconds=0) is wanted


def test_answers_without_curves_decide_only_until_one_with_curves_is_timed(node):
    slow_phone = {"pictures": one_after_another(350, 400, 380), "milliseconds": 0}
    assert node("race", answers=[[120, False]], **slow_phone) is True
    assert node("race", answers=[[120, False], [500, True], [120, False], [120, False]], **slow_phone) is False


def test_the_browser_takes_over_when_an_answer_is_late(node):
    assert node("race", pictures=one_after_another(350, 400, 380), answers=[[120, True]], milliseconds=1500) is False
