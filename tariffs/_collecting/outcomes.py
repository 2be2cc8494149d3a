"""Sorting one supplier's documents by outcome."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tariffs import models
from tariffs.documents.names import words_of
from tariffs.documents.price_lists.readings import ListReading
from tariffs.editing.store import PRICE_LISTS
from tariffs.models import Finding, FindingState
from tariffs.models.offers import NAME_LENGTH
from tariffs.pricing.prices import PriceList

from . import findings
from .comparing import Verdict, has_ended, is_superseded, verdict_on
from .evidence import Evidence
from .messages import Message, message
from .products import Meaning, meaning_of
from .sightings import IGNORED, NEW, UNREADABLE, Offer, Result, Sighting
from .verifying import verify
from .vocabulary import names_another_document


class Judge:
    """Use it in a transaction that holds the catalogue's lock."""

    def __init__(self, supplier: models.Supplier | None, evidence: Evidence) -> None:
        self.supplier, self.evidence = supplier, evidence
        self.name = supplier.name if supplier else None
        rows = models.PriceList.objects.published().filter(product__supplier=supplier)
        self.lists = PRICE_LISTS.read(rows) if supplier else {}
        aliases = models.ProductAlias.objects.filter(supplier=supplier)
        self.answers = dict(aliases.values_list("title", "product"))
        self.results: list[Result] = []
        self.noted: set[int] = set()  # the findings that still hold
        self._products: dict[str, set[str]] = defaultdict(set)  # by address

    @property
    def today(self) -> date:
        return self.evidence.today

    def judge(self, sightings: list[Sighting]) -> None:
        by_product: dict[str, list[Offer]] = defaultdict(list)
        for sighting in sightings:
            for offer in self._offers(sighting):
                by_product[offer.reading.product.casefold()].append(offer)
        for name, offers in by_product.items():
            self._judge_product(name, offers)
        documents = {sighting.document.pk for sighting in sightings}
        answered = self.open_findings().filter(documents__in=documents).exclude(kind="tariff")
        findings.retire(
            finding
            for finding in answered.distinct().prefetch_related("documents")
            if {document.pk for document in finding.documents.all()} <= documents
        )

    def open_findings(self) -> QuerySet[Finding]:
        """Those that this run has not met again."""
        return Finding.objects.filter(state=FindingState.OPEN).exclude(pk__in=self.noted)

    def products_at(self, addresses: Iterable[str]) -> set[str]:
        """Those that the documents there are for, or may be for, in lower case."""
        return {name.casefold() for address in addresses for name in self._products[address]}

    def _report(self, address: str, outcome: str, sentences: Message, product: str = "") -> None:
        self.results.append(Result(address, outcome, self.name, product or None, sentences))

    def _report_finding(self, finding: Finding, address: str, sentences: Message) -> None:
        self.noted.add(finding.pk)
        if findings.is_waiting(finding):
            self._report(address, finding.kind, sentences, finding.product)
        else:
            self._report(address, IGNORED, message(_("Staff have decided on it.")), finding.product)

    def note_problem(self, kind: str, address: str, source_url: str, sentences: Message) -> None:
        """About an address that gave no document."""
        key = findings.key_of(kind, self.name, address)
        values = {"kind": kind, "supplier": self.supplier, "source_url": source_url}
        finding = findings.note(key, None, sentences, address=address, **values)
        self.noted.add(finding.pk)
        is_dismissed = kind == UNREADABLE and not findings.is_waiting(finding)
        self._report(address, IGNORED if is_dismissed else kind, sentences)

    def _unreadable(self, sighting: Sighting, sentences: Message, product: str = "") -> None:
        key = findings.key_of(UNREADABLE, self.name, sighting.document.sha256, sentences["en"])
        values = {"kind": UNREADABLE, "supplier": self.supplier, "product": product}
        self._report_finding(
            findings.note(key, sighting, sentences, **values), sighting.address, sentences
        )

    def _offers(self, sighting: Sighting) -> Iterator[Offer]:
        document = sighting.document
        contents = self.evidence.contents(document)
        usable = [reading for reading in contents.lists if not reading.refusal]
        is_another = document.refusal and names_another_document(
            f"{document.name} {sighting.link_text}"
        )
        is_old = contents.lists and all(
            has_ended(reading, self.today) for reading in contents.lists
        )
        if document.is_dismissed:
            self._products[sighting.address] |= {self._meaning(sighting, r).product for r in usable}
            self._report(sighting.address, IGNORED, message(_("Staff have dismissed it.")))
        elif is_old:
            self._report(
                sighting.address, IGNORED, message(_("It has ended.")), contents.lists[0].product
            )
        elif is_another or not (usable or contents.refusal):
            self._report(
                sighting.address, IGNORED, message(_("It is no supplier's gas price list."))
            )
        elif problem := self._whose_problem(usable) or (not usable and contents.refusal):
            self._unreadable(sighting, problem)
        else:
            if contents.refusal:
                self._unreadable(sighting, contents.refusal)
            for reading in usable:
                if product := self._product(sighting, reading):
                    named = replace(reading, supplier=self.name or "", product=product)
                    yield Offer(sighting, named, contents.has_no_upper_limit)

    def _whose_problem(self, readings: list[ListReading]) -> Message:
        named = next((reading.supplier for reading in readings), "")
        if readings and self.supplier is None:
            return message(
                _("It names no supplier that we know. Say whose it is, and read it again.")
            )
        if named and named != self.name:
            sentence = _("It seems to be a list of %(named)s, not of %(supplier)s.")
            return message(sentence, named=named, supplier=self.name)
        return {}

    def _meaning(self, sighting: Sighting, reading: ListReading) -> Meaning:
        products = {ours.product for ours in self.lists.values()}
        if reading.product:
            return meaning_of(reading.product, self.name or "", products, self.answers)
        # With no title, only a link to this very document or staff's answer says which it is.
        linked = {o.product for o in self.lists.values() if o.source_url == sighting.address}
        answer = self.answers.get(words_of(_title(sighting, reading)).strip())
        if answer or len(linked) == 1 or not products:
            return Meaning(answer or next(iter(linked), _title(sighting, reading)))
        return Meaning(candidates=tuple(sorted(products)))

    def _product(self, sighting: Sighting, reading: ListReading) -> str:
        """Empty if the list has ended, or if staff must say which product it is."""
        meaning, title = self._meaning(sighting, reading), _title(sighting, reading)
        if has_ended(reading, self.today):
            self._report(sighting.address, IGNORED, message(_("It has ended.")), title)
            return ""
        self._products[sighting.address] |= {meaning.product, *meaning.candidates}
        if not meaning.product:
            sentences = message(
                _("We can't tell which product it is for. Say it once, and we remember.")
            )
            values = {"kind": NEW, "supplier": self.supplier, "product": title}
            key = findings.key_of("question", self.name, words_of(title))
            finding = findings.note(
                key, sighting, sentences, candidates=meaning.candidates, **values
            )
            self._report_finding(finding, sighting.address, sentences)
        return meaning.product[:NAME_LENGTH]

    def _judge_product(self, name: str, offers: list[Offer]) -> None:
        lists = {pk: ours for pk, ours in self.lists.items() if ours.product.casefold() == name}
        readings = [offer.reading for offer in offers]
        older = Verdict(IGNORED, (_("It is an older list of this product."),))
        verdicts = [
            older
            if is_superseded(offer.reading, readings, self.today)
            else verdict_on(offer, lists, self.today)
            for offer in offers
        ]
        # A list for three areas is not verified by one area's document while another's differs.
        contradicted = {pk for verdict in verdicts for pk in verdict.contradicted}
        confirming = {
            pk: offer.sighting
            for offer, verdict in sorted(
                zip(offers, verdicts, strict=True), key=lambda pair: _rank(pair[0], lists)
            )
            for pk in set(verdict.equal) - contradicted
        }
        for pk, sighting in confirming.items():
            verify(pk, lists[pk], sighting, self.today)
        if confirming:
            models.CatalogueStamp.renew()
        for offer, verdict in zip(offers, verdicts, strict=True):
            self._record(offer, verdict)

    def _record(self, offer: Offer, verdict: Verdict) -> None:
        sighting, sentences = offer.sighting, message(*verdict.sentences)
        if verdict.draft and self.supplier:
            finding = findings.note_draft(offer, verdict, self.supplier)
            self._report_finding(finding, sighting.address, sentences)
        elif verdict.outcome == UNREADABLE:
            self._unreadable(sighting, sentences, offer.reading.product)
        else:
            self._report(sighting.address, verdict.outcome, sentences, offer.reading.product)


def _title(sighting: Sighting, reading: ListReading) -> str:
    return (reading.product or sighting.document.name.removesuffix(".pdf"))[:NAME_LENGTH]


def _rank(offer: Offer, lists: dict[int, PriceList]) -> tuple[bool, bool, bool]:
    """The last one is kept as a list's link: on sale, on a source, and the same as before."""
    sighting = offer.sighting
    is_linked = any(ours.source_url == sighting.address for ours in lists.values())
    return sighting.on_sale, bool(sighting.source_url), is_linked


def judge_again(finding: Finding) -> list[Result]:
    """After staff have said which product a title means."""
    source = models.Source.objects.filter(supplier=finding.supplier, url=finding.source_url).first()
    sightings = [
        Sighting(
            document, finding.address, finding.source_url, on_sale=bool(source and source.on_sale)
        )
        for document in finding.documents.defer("content")
    ]
    with transaction.atomic():
        models.CatalogueStamp.lock()
        judge = Judge(finding.supplier, Evidence(timezone.localdate()))
        judge.judge(sightings)
    return judge.results
