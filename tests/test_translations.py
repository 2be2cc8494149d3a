import re

import polib
from django.conf import settings

FOLDER = settings.LOCALE_PATHS[0] / "cs" / "LC_MESSAGES"


def messages(catalogue):
    return {entry.msgid: entry.msgstr_plural or entry.msgstr for entry in catalogue}


def test_everything_is_translated_and_compiled():
    source = polib.pofile(FOLDER / "django.po")
    assert [entry.msgid for entry in source if not entry.translated()] == []
    assert messages(polib.mofile(FOLDER / "django.mo")) == messages(source)


def test_translations_keep_their_placeholders_and_markup():
    def parts(text):
        return sorted(re.findall(r"%\(\w+\)[sd]|<[^>]+>", text))

    for entry in polib.pofile(FOLDER / "django.po"):
        for translated in entry.msgstr_plural.values() or [entry.msgstr]:
            assert parts(translated) == parts(entry.msgid)
