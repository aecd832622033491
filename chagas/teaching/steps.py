"""The step of a lesson that a link opens."""

from chagas.sharing.address import Address
from chagas.teaching.courses import current_course
from chagas.teaching.lessons import Lesson, Step


def current_step(address: Address) -> tuple[Lesson, Step] | None:
    lesson, number = current_course().lesson(address.get("lesson")), address.get("step")
    if lesson is None or number > len(lesson.steps) or lesson.steps[number - 1].address.model is not address.model:
        return None
    return lesson, lesson.steps[number - 1]


def awaits_prediction(address: Address) -> bool:
    found = current_step(address)
    return bool(found and found[1].question and not address.get("reveal"))
