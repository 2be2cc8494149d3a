"""Sentences that are written at night and read later, in either language."""

from django.utils import translation

LANGUAGES = ("en", "cs")
Message = dict[str, str]  # by language


def message(*sentences: object, **facts: object) -> Message:
    """Each sentence is lazy, or an English one that the catalogue may know."""
    texts = {}
    for language in LANGUAGES:
        with translation.override(language):
            text = " ".join(
                translation.gettext(str(sentence)) for sentence in sentences if sentence
            )
            texts[language] = text % facts if facts else text
    return texts
