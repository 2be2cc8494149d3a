"""What the reading page says of one list: its facts, and how it stands to what we publish."""

from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from tariffs import models
from tariffs.documents.price_lists.readings import ListReading
from tariffs.editing._matching import Match, matching_lists, silent_above
from tariffs.editing.differences import area_names, title
from tariffs.editing.store import PRICE_LISTS
from tariffs.pricing.prices import PriceList
from tariffs.validation.problems import field_label
from tariffs.wording import formats, labels

from . import drafts


class Fact(NamedTuple):
    label: str
    value: str
    quote: str
    is_suggested: bool


def _names(areas: Any = (), categories: Any = ()) -> str:
    known = [name for code, name in area_names().items() if code in areas]
    return ", ".join(
        known + [str(n) for code, n in labels.CATEGORIES.items() if code in categories]
    )


def _term(name: str, months: int | None) -> str:
    if months:
        return str(months)
    return _("open-ended") if name == "contract_months" else _("no fixation")


def facts(reading: ListReading) -> list[Fact]:
    no_start = _("Several dates compete. Enter the right one.") if reading.dates_compete else ""
    values = {
        "product": reading.product,
        "areas": _names(areas=reading.areas),
        "categories": _names(categories=reading.categories),
        "valid_from": formats.day(reading.valid_from) if reading.valid_from else no_start,
        "valid_to": formats.day(reading.valid_to) if reading.valid_to else "",
    }
    terms = drafts._printed_terms(reading)
    values |= {name: _term(name, months) for name, months in terms.items()}
    suggested = {*terms, *(["product"] if reading.product_is_new else [])}
    return [
        Fact(
            capfirst(field_label(name)),
            value or _("not found"),
            reading.quotes.get(name, ""),
            name in suggested,
        )
        for name, value in values.items()
        if value or name in ("areas", "valid_from")
    ]


def standing(reading: ListReading, *, open_ended: bool) -> dict[str, Any]:
    """Context for `proof.html`: the lists that it matches, or the one that it would follow."""
    if reading.refusal:
        return {"known_tariff": _known_tariff(reading)}
    published = PRICE_LISTS.read(drafts._product_lists(reading))
    match = matching_lists(reading, published, timezone.localdate(), open_ended=open_ended)
    if match:
        terms = [line for ours in match.lists.values() for line in _other_terms(reading, ours)]
        return {
            "match": match,
            "matched": [(pk, title(ours)) for pk, ours in match.lists.items()],
            "remarks": list(dict.fromkeys([*_match_remarks(reading, match), *terms])),
            "needs_no_draft": match.confirms_today and not terms,
        }
    like, follows = drafts._like(reading), drafts.followed_by(reading)
    remarks = _other_terms(reading, published[like.pk]) if like else []
    if not follows or reading.dates_compete:
        return {"remarks": remarks}
    old = published[follows.pk]
    return {
        "follows": title(old),
        "replaces": old.valid_from == reading.valid_from,
        "remarks": _left_out(reading, old, open_ended) + remarks,
    }


def _known_tariff(reading: ListReading) -> Any:
    """For a document that has distribution prices and nothing else."""
    tariff = reading.tariff
    if tariff is None or any(not band.price.is_missing for band in reading.bands):
        return None
    rows = models.RegulatedTariff.objects.published()
    return rows.filter(area__code=tariff.area, valid_from=tariff.valid_from).first()


def _other_terms(reading: ListReading, ours: PriceList) -> list[str]:
    message = _("%(term)s: the document seems to say %(printed)s. We have %(ours)s, and keep it.")
    lines = []
    for name, months in drafts._printed_terms(reading).items():
        until = ours.fixed_until if name == "fixation_months" else ours.contract_until
        if until or months != (getattr(ours, name) or 0):
            kept = formats.day(until) if until else _term(name, getattr(ours, name))
            term = capfirst(field_label(name))
            lines.append(message % {"term": term, "printed": _term(name, months), "ours": kept})
    return lines


def _match_remarks(reading: ListReading, match: Match) -> list[str]:
    lines = []
    if match.silent_above_mwh:
        message = _(
            "The document stops at %(edge)s. It neither confirms nor removes our prices above that."
        )
        lines.append(message % {"edge": formats.mwh(match.silent_above_mwh)})
    if names := _names(match.silent_areas, match.silent_categories):
        message = _("Our list also covers these, which the document doesn't name: %(names)s.")
        lines.append(message % {"names": names})
    if reading.valid_to and any(o.valid_to != reading.valid_to for o in match.lists.values()):
        message = _("The document's prices end on %(date)s, and our list doesn't end on that day.")
        lines.append(message % {"date": formats.day(reading.valid_to)})
    if not match.confirms_today:
        lines.append(_("Its dates don't show that these prices hold today."))
    return lines


def _left_out(reading: ListReading, old: PriceList, open_ended: bool) -> list[str]:
    lines = []
    areas = old.areas - set(reading.areas or old.areas)
    categories = old.categories - set(reading.categories or old.categories)
    if names := _names(areas, categories):
        message = _("These keep their prices, unless you extend the new ones to them: %(names)s.")
        lines.append(message % {"names": names})
    bands = tuple(band.as_band() for band in reading.bands)
    if bands and not open_ended and (edge := silent_above(bands, old)):
        message = _(
            "The document stops at %(edge)s, and our list goes higher. "
            "Add those bands to the draft if they are still offered."
        )
        lines.append(message % {"edge": formats.mwh(edge)})
    return lines
