"""The link `regulated`: distribution and OTE's fee are at the area's prices."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.utils.translation import gettext as _

from tariffs.pricing.catalogue import Catalogue, latest_started
from tariffs.pricing.days import months_supplied
from tariffs.pricing.money import rounded
from tariffs.pricing.prices import Band, Tariff, band_for
from tariffs.wording import formats

from ..charges import CAPACITY, FEE, GAS, OPERATOR, OTHER, REGULATED, SUPPLY, Charge
from ..readings import OK, UNCHECKED, Check, Site, value_of
from ..rows import Span, _rounding_of
from .wording import differs, named

_HALF_A_HALER = Decimal("0.005")


def regulated(charges: list[Charge], site: Site, catalogue: Catalogue) -> list[Check]:
    judge = _Judge(charges, site, catalogue)
    checks = [judge.check(charge) for charge in judge.distribution + judge.operator]
    if not any(charge.kind == GAS for charge in judge.distribution):
        checks.append(Check("regulated", UNCHECKED, _("We found no lines for distribution.")))
    return checks


@dataclass(frozen=True)
class _Judge:
    charges: list[Charge]
    site: Site
    catalogue: Catalogue

    @cached_property
    def distribution(self) -> list[Charge]:
        return [c for c in self.charges if c.side == REGULATED and c.kind in (GAS, FEE, CAPACITY)]

    @cached_property
    def operator(self) -> list[Charge]:
        return [charge for charge in self.charges if charge.kind == OPERATOR]

    def _span(self, charge: Charge) -> Span | None:
        return charge.span or value_of(self.site.period)

    def _tariff(self, charge: Charge) -> Tariff | None:
        span, area = self._span(charge), value_of(self.site.area)
        tariff = span and area and latest_started(self.catalogue.tariffs_of(area), span[0])
        return tariff if tariff and span and span[1] <= (tariff.valid_to or span[1]) else None

    def _vat(self, charge: Charge) -> Decimal:
        span = self._span(charge)
        tax = span and latest_started(self.catalogue.taxes, span[1])
        return 1 + tax.vat_rate if tax and charge.with_vat else Decimal(1)

    def _count(self, charge: Charge) -> Decimal:
        span = self._span(charge)
        if charge.quantity is None and charge.kind == FEE and span:
            return rounded(months_supplied(*span), 9)
        return charge.quantity or Decimal(0)

    def _paid(self, charge: Charge) -> Decimal | None:
        """Without VAT. A fee with an amount alone has the price that its days imply."""
        price = charge.price
        if price is None and charge.kind == FEE and self._count(charge):
            price = charge.amount / self._count(charge) / charge.vat_factor
        return None if price is None else price / self._vat(charge)

    def _is(self, charge: Charge, right: Decimal) -> bool:
        slack = max(charge.price_rounding, _HALF_A_HALER * (1 if charge.price is not None else 4))
        return abs((self._paid(charge) or 0) - right) <= slack

    def check(self, charge: Charge) -> Check:
        tariff = self._tariff(charge)
        if self._paid(charge) is None or charge.unit in ("day", "m3") or charge.kind == CAPACITY:
            return _unchecked(charge, _("its price is not printed in the tariff's units."))
        if not self.site.area:
            return _unchecked(charge, _("the area is unknown."))
        if not self._span(charge):
            return _unchecked(charge, _("we found no dates for it."))
        if tariff is None:
            return _unchecked(charge, _("we have no regulated prices for that whole period."))
        if charge.kind == OPERATOR:
            return self._operator(charge, tariff)
        return self._distribution(charge, tariff)

    def _operator(self, charge: Charge, tariff: Tariff) -> Check:
        """The regulator's share of the fee may have a line of its own."""
        right = tariff.market_operator_czk_per_mwh
        if charge.unit != "mwh":
            return _unchecked(charge, _("its price is not printed in the tariff's units."))
        parts = [
            self._paid(other) or Decimal(0)
            for other in self.charges
            if other.kind in (OPERATOR, OTHER) and 0 < (self._paid(other) or 0) < right
            if (other.span, other.quantity) == (charge.span, charge.quantity)
        ]
        is_split = len(parts) > 1 and abs(sum(parts) - right) <= 2 * _HALF_A_HALER
        return self._against(charge, (self._paid(charge) or right) if is_split else right)

    def _prices(self, charge: Charge, tariff: Tariff, band: Band) -> list[Decimal]:
        if charge.kind == FEE:
            return [band.czk_per_month or Decimal(0)]
        with_operator = (
            [] if self.operator else [band.czk_per_mwh + tariff.market_operator_czk_per_mwh]
        )
        return [band.czk_per_mwh, *with_operator]

    def _fits(self, charge: Charge, tariff: Tariff, band: Band) -> bool:
        return any(self._is(charge, price) for price in self._prices(charge, tariff, band))

    def _bands(self, tariff: Tariff) -> list[Band]:
        """Those that may be the customer's, the likeliest first."""
        mwh = (self.site.annual_kwh or Decimal(0)) / 1000
        if printed := self.site.printed_annual_kwh:
            slack = _rounding_of(printed.value) / 1000
            return list(filter(None, (band_for(tariff.bands, mwh + s) for s in (0, slack, -slack))))
        lines = [charge for charge in self.distribution if self._tariff(charge) is tariff]
        return sorted(
            tariff.bands,
            key=lambda band: (
                -sum(self._fits(charge, tariff, band) for charge in lines),
                max(band.from_mwh - mwh, mwh - (band.to_mwh or mwh)),
            ),
        )[:1]

    def _distribution(self, charge: Charge, tariff: Tariff) -> Check:
        bands, is_printed = self._bands(tariff), bool(self.site.printed_annual_kwh)
        fitting = [band for band in bands if self._fits(charge, tariff, band)]
        may_be_above = not is_printed and (self.site.annual_kwh or 0) / 800 > (
            tariff.bands[-1].to_mwh or 10**6
        )
        if not bands or (may_be_above and not fitting):
            return _unchecked(charge, _("we can't tell your band, or have no prices for it."))
        if fitting and not is_printed:
            why = _(
                "it is the price of the band %(band)s, but we found no consumption for the band."
            )
            return _unchecked(charge, why % {"band": formats.band(fitting[0])})
        prices = self._prices(charge, tariff, (fitting or bands)[0])
        return self._against(charge, next((p for p in prices if self._is(charge, p)), prices[0]))

    def _may_be_another_charge(self, charge: Charge) -> bool:
        """A lone line for distribution may include the gas; two for the same days may be parts."""
        has_gas = any((other.kind, other.side) == (GAS, SUPPLY) for other in self.charges)
        rivals = [
            other
            for other in self.distribution + self.operator
            if (other.kind, other.span) == (charge.kind, charge.span)
            and other.price != charge.price
        ]
        is_undated_part = bool(rivals) and not charge.row.spans and charge.kind != OPERATOR
        return charge.side_is_guessed or charge.price is None or not has_gas or is_undated_part

    def _against(self, charge: Charge, right: Decimal) -> Check:
        paid = self._paid(charge) or Decimal(0)
        shown = right if self._is(charge, right) else round(paid, 2) if charge.with_vat else paid
        facts = {
            "name": named(charge),
            "paid": formats.price(round(shown, 5)),
            "right": formats.price(right),
        }
        if self._is(charge, right):
            message = _("%(name)s: %(paid)s Kč is the regulated price.")
            return Check("regulated", OK, message % facts, rows=(charge.row,))
        if self._may_be_another_charge(charge):
            return _unchecked(charge, _("we can't be sure which charge this is."))
        message = _(
            "%(name)s: the regulated price is %(right)s Kč, but the invoice has %(paid)s Kč."
        )
        return differs(
            "regulated", message % facts, (paid - right) * self._count(charge), (charge.row,)
        )


def _unchecked(charge: Charge, why: str) -> Check:
    return Check("regulated", UNCHECKED, f"{named(charge)}: {why}", rows=(charge.row,))
