"""Next year's distribution prices, once documents agree on them."""

from collections import defaultdict
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.editing import history
from tariffs.editing.store import TARIFFS
from tariffs.models import Finding, FindingKind, FindingState
from tariffs.pricing.prices import CAPACITY_ABOVE_MWH, Tariff

from . import findings
from .evidence import Evidence
from .messages import message
from .sightings import Sighting

_LEAST_DOCUMENTS = 2

Votes = list[
    tuple[Sighting, Tariff, bool]
]  # the last: whether we know that it is without OTE's fee


def draft_tariffs(sightings: list[Sighting], evidence: Evidence) -> None:
    """Documents that an earlier run read count too, so they needn't arrive together."""
    earlier = models.CollectedDocument.objects.filter(findings__state=FindingState.OPEN).defer(
        "content"
    )
    documents = {row.sha256: Sighting(row, row.name) for row in earlier.distinct()}
    documents |= {sighting.document.sha256: sighting for sighting in sightings}
    votes: dict[tuple[str, date], Votes] = defaultdict(list)
    for sighting in (each for each in documents.values() if not each.document.is_dismissed):
        lists = evidence.contents(sighting.document).lists
        printed = {r.new_tariff: r.fee_is_included is not None for r in lists if r.new_tariff}
        for tariff, is_net in printed.items():
            if _is_wanted(tariff, evidence):
                votes[tariff.area, tariff.valid_from].append((sighting, tariff, is_net))
    for cast in votes.values():
        if agreeing := _agreeing(cast):
            _note(agreeing)
    _retire_answered(evidence)


def _retire_answered(evidence: Evidence) -> None:
    """A finding with no draft asks about the fee. Staff have answered once that tariff exists."""
    asking = Finding.objects.filter(
        kind=FindingKind.TARIFF, state=FindingState.OPEN, draft_tariff=None
    )
    for finding in asking:
        lists = [
            r for row in finding.documents.defer("content") for r in evidence.contents(row).lists
        ]
        starts = [reading.new_tariff.valid_from for reading in lists if reading.new_tariff]
        entered = models.RegulatedTariff.objects.filter(
            area__code=finding.product, valid_from__in=starts
        )
        if not starts or entered.exists():
            finding.delete()


def _is_wanted(tariff: Tariff, evidence: Evidence) -> bool:
    ours = evidence.catalogue.tariffs_of(tariff.area)
    return bool(ours) and all(known.valid_from < tariff.valid_from for known in ours)


def _prices(tariff: Tariff) -> tuple[object, ...]:
    lower = [band for band in tariff.bands if band.from_mwh < CAPACITY_ABOVE_MWH]
    return tariff.market_operator_czk_per_mwh, *(
        (b.to_mwh, b.czk_per_mwh, b.czk_per_month) for b in lower
    )


def _agreeing(cast: Votes) -> Votes:
    """More than half of the documents that settle the fee, or failing that of all the others."""
    for is_net in (True, False):
        groups: dict[object, Votes] = defaultdict(list)
        for vote in (vote for vote in cast if vote[2] == is_net):
            groups[_prices(vote[1])].append(vote)
        largest = max(groups.values(), key=len, default=[])
        if len(largest) >= _LEAST_DOCUMENTS and 2 * len(largest) > sum(map(len, groups.values())):
            return largest
    return []


def _note(agreeing: Votes) -> None:
    _sighting, tariff, is_net = agreeing[0]
    sentences = message(
        _("Several documents print the same distribution prices for %(year)s."),
        _("Check the draft against ERÚ's decision before you publish it.")
        if is_net
        else _("None says whether they include the market operator's fee."),
        year=tariff.valid_from.year,
    )
    key = findings.key_of(FindingKind.TARIFF.value, tariff.area, tariff.valid_from, _prices(tariff))
    finding, is_new = Finding.objects.get_or_create(
        key=key,
        defaults={
            "kind": FindingKind.TARIFF,
            "messages": sentences,
            "product": tariff.area,
            "address": agreeing[0][0].address[:2000],
        },
    )
    finding.documents.add(*(sighting.document for sighting, _tariff, _is_net in agreeing))
    drafts = models.RegulatedTariff.objects.filter(
        area__code=tariff.area, valid_from=tariff.valid_from
    )
    if is_new and is_net and not drafts.exists():
        finding.draft_tariff_id = _write(_with_agreed_top(tariff, agreeing))
        finding.save()


def _with_agreed_top(tariff: Tariff, agreeing: Votes) -> Tariff:
    """No sum settles the band above 63 MWh, so it is kept only if two documents give the same."""
    lower = tuple(band for band in tariff.bands if band.from_mwh < CAPACITY_ABOVE_MWH)
    tops = [vote[1].bands[len(lower) :] for vote in agreeing if vote[1].bands[len(lower) :]]
    is_agreed = len(tops) >= _LEAST_DOCUMENTS and len(set(tops)) == 1
    return replace(tariff, bands=lower + (tops[0] if is_agreed else ()))


def _write(tariff: Tariff) -> int:
    [pk] = TARIFFS.write([(None, tariff)], models.Status.DRAFT)
    earlier = models.RegulatedTariff.objects.published().filter(area__code=tariff.area)
    TARIFFS.model.objects.filter(pk=pk).update(replaces=earlier.order_by("-valid_from").first())
    history.record(TARIFFS, {pk: str(_("Drafted from suppliers' documents."))}, None)
    return pk
