"""The step of a lesson that a link opens."""

from typing import NamedTuple

from chagas.sharing.address import Address
from chagas.teaching.courses import current_course
from chagas.teaching.lessons import Lesson, Step


class Place(NamedTuple):
    lesson: Lesson
    step: Step


def current_step(address: Address) -> Place | None:
    """It stays open while its text is edited."""
    lesson = current_course().lesson(address.get("lesson"))
    number = address.get("step")
    if (
        lesson is None
        or number > len(lesson.steps)
        or lesson.steps[number - 1].address.model.name != address.model.name
    ):
        return None
    return Place(lesson, lesson.steps[number - 1])


def awaits_prediction(address: Address) -> bool:
    found = current_step(address)
    return bool(found and found.step.question and not address.get("reveal"))
