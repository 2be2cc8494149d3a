"""Words that tell a gas price list that we can't read from a document of no interest."""

from tariffs.documents.price_lists import _vocabulary as words

_TITLE_LETTERS = 400
_OTHER_DOCUMENTS = (
    r"elektr|podmink|\bvop\b|smlouv[ay]\b(?! na)|pln[aeou]+ moc|vyrocni|reklamac|gdpr|osobnich"
    r"|formular|zadost|(?:cenik|sazebnik)[ _-](?:\w+ )?(?:sluzeb|poplatku)|sazebnik|licenc"
)


def names_another_document(name: str) -> bool:
    return bool(words.found(_OTHER_DOCUMENTS, name))


def is_titled_as_a_gas_list(text: str) -> bool:
    title = text.strip()[:_TITLE_LETTERS]
    is_a_list = words.found(words.PRICE_LIST, title) and words.found(words.GAS, text)
    first_lines = " ".join(title.split("\n")[:3])
    return bool(is_a_list) and not names_another_document(first_lines)
