import re

import pytest

from chagas.models.registry import MODELS
from chagas.text.language import LANGUAGES, catalogue, speaking
from layouts.parts.mathml import TERM_WORDS
from scripts.messages import messages

OTHERS = sorted(LANGUAGES.keys() - {"en"})


@pytest.mark.parametrize("language", OTHERS)
def test_every_message_is_translated_with_its_placeholders(language):
    wanted, found = messages(), catalogue(language)
    assert found.keys() == wanted.keys(), "run `make messages`, and fill in the empty translations"
    for message, translation in found.items():
        ours, theirs = (sorted(re.findall(r"\{\w+\}|\$\w+\$|[{}$]", text)) for text in (message, translation))
        assert ours == theirs, message
        assert (
            translation != message or len(re.findall(r"\b[a-z]{3,}\b", re.sub(r"\{\w+\}|\$\w+\$", "", message))) < 2
        ), message


@pytest.mark.parametrize("language", LANGUAGES)
def test_labels_are_distinct_within_a_model(language):
    with speaking(language):
        for model in MODELS.values():
            for labelled in (model.variables, model.columns):
                labels = [str(each.label) for each in labelled.values()]
                assert not {label for label in labels if labels.count(label) > 1}


def test_every_word_that_names_a_term_is_translated():
    shown = [name for model in MODELS.values() for name in model.terms.keys() - {*model.dials, *model.working_terms}]
    named = {name.partition("_")[0] for name in shown}
    assert {name for name in named if len(name) > 2} <= TERM_WORDS.keys()
