"""What a seed decides: the supply that is billed, and the habits of whoever prints the bill."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from stdnum.eu import eic

DAY = timedelta(days=1)
# The regulated prices of 2026: Kč/MWh and Kč/month in the bands up to 1.89, 7.56, 15, 25, 45 MWh.
BAND_TOPS_KWH = (1890, 7560, 15000, 25000, 45000)
DISTRIBUTION = {
    "gasd": ("819.36 113.23", "559.08 154.10", "507.16 186.43", "468.90 233.21", "423.21 326.81"),
    "gasnet": ("751.81 110.94", "407.27 165.09", "369.11 188.65", "341.52 222.19", "284.49 339.41"),
    "ppd": ("799.79 124.71", "474.75 175.78", "426.20 205.89", "395.95 242.75", "327.85 383.05"),
}
OTE_CZK_PER_MWH = Decimal("4.06")
EIC_PREFIXES = {"gasd": "27ZG900Z", "gasnet": "27ZG500Z", "ppd": "27ZG100Z"}
# A heated home's year in per cent, roughly.
MONTH_SHARES = (17, 14, 12, 7, 4, 2, 2, 2, 4, 8, 12, 16)


@dataclass(frozen=True)
class Style:
    two_periods: bool
    meter: str  # plain, swapped or rolled_over
    part_year: bool
    band_differs: bool
    estimated: bool
    extra_service: bool
    discount: str | None  # monthly or lump
    business: bool
    whole_crowns: bool
    unit: str
    rounded: bool
    with_vat: str | None  # amounts, or prices_and_amounts
    vat_row: bool
    fee_without_count: bool
    values: str  # beside, under or mid_line
    minus: str
    thousands: str
    wrapped_labels: bool
    alignment: str
    letterhead_pt: int  # moves the page break, so that footers fall inside tables


@dataclass(frozen=True)
class PricePeriod:
    first: date
    last: date
    czk_per_mwh: Decimal
    czk_per_month: Decimal


@dataclass(frozen=True)
class Meter:
    number: str
    first: date
    last: date
    start: int
    end: int
    m3: Decimal


@dataclass(frozen=True)
class Plan:
    style: Style
    area: str
    eic: str
    first: date
    last: date
    band_kwh: Decimal
    meters: list[Meter]
    coefficient: Decimal
    kwh_per_m3: Decimal
    periods: list[PricePeriod]
    distribution_czk_per_mwh: Decimal
    distribution_czk_per_month: Decimal
    advances: Decimal


def months(first, last, shares=(1,) * 12):
    days = (first + DAY * offset for offset in range((last - first).days + 1))
    return sum(Decimal(shares[day.month - 1]) / monthrange(day.year, day.month)[1] for day in days)


def share_of_year(first, last):
    return months(first, last, MONTH_SHARES) / 100


def draw_style(seed, fault):
    random = Random(f"style {seed}")

    def one_in(count):
        return random.randrange(count) == 0

    return Style(
        two_periods=one_in(2),
        meter=random.choice(["plain"] * 4 + ["swapped", "rolled_over"]),
        part_year=one_in(4),
        band_differs=one_in(12),
        estimated=one_in(8),
        extra_service=one_in(4),
        discount=random.choice([None] * 4 + ["monthly", "lump"]),
        business=one_in(5),
        whole_crowns=one_in(4),
        unit=random.choice(["MWh", "MWh", "kWh"]),
        rounded=one_in(4),
        with_vat=random.choice([None] * 5 + ["amounts", "prices_and_amounts"]),
        vat_row=one_in(3),
        # Without the count, a month too many can't be told from a wrong amount.
        fee_without_count=one_in(5) and fault != "months",
        values=random.choice(["beside", "under", "mid_line"]),
        minus=random.choice(["-{}", "−{}", "– {}", "{}-", "({})"]),
        thousands=random.choice([" ", " ", " ", "\N{NO-BREAK SPACE}"]),
        wrapped_labels=one_in(3),
        alignment=random.choice(["TOP", "BOTTOM", "BOTTOM"]),
        letterhead_pt=random.randrange(20, 460),
    )


def draw_plan(seed, style):
    random = Random(f"plan {seed}")
    area = random.choice(sorted(DISTRIBUTION))
    first, last = _draw_days(random, style)
    smallest_kwh = 4100 if style.part_year else 1600
    yearly_kwh = random.choice([smallest_kwh, 5200, 9800, 13100, 18400, 22600, 33000])
    band_kwh = yearly_kwh + random.randrange(-150, 150)
    if style.band_differs:
        band_kwh = band_kwh * 3 if band_kwh < 14000 else band_kwh // 3
    band = sum(band_kwh > top for top in BAND_TOPS_KWH)
    per_mwh, per_month = map(Decimal, DISTRIBUTION[area][band].split())
    share = share_of_year(first, last)
    expected_czk = yearly_kwh * share * Decimal("2.1") + 350 * months(first, last)
    return Plan(
        style=style,
        area=area,
        eic=_draw_eic(random, area),
        first=first,
        last=last,
        band_kwh=Decimal(band_kwh),
        meters=_draw_meters(random, style, first, last, round(yearly_kwh * share / 11)),
        coefficient=Decimal(random.randrange(9850, 10290)) / 10000,
        kwh_per_m3=Decimal(random.randrange(106500, 109900)) / 10000,
        periods=_draw_periods(random, style, first, last),
        distribution_czk_per_mwh=per_mwh,
        distribution_czk_per_month=per_month,
        advances=Decimal(round(expected_czk * random.randrange(75, 125) / 10000) * 100),
    )


def _draw_days(random, style):
    if style.part_year:
        first = date(2026, 1, 1) + DAY * random.randrange(45)
        return first, first + DAY * random.randrange(110, 230)
    return date(2026, 1, random.randint(1, 12)), date(2026, 11, 24) + DAY * random.randrange(14)


def _draw_eic(random, area):
    while True:
        stem = f"{EIC_PREFIXES[area]}{random.randrange(1000):07}"
        if (check := eic.calc_check_digit(stem)) != "-":
            return stem + check


def _draw_meters(random, style, first, last, m3):
    number = random.randrange(4_000_000, 8_000_000)
    start = random.randrange(300, 24_000)
    if style.meter == "rolled_over":
        start = 100_000 - random.randrange(10, m3 - 10)
    if style.meter != "swapped":
        return [Meter(str(number), first, last, start, (start + m3) % 100_000, Decimal(m3))]
    swap = first + (last - first) // 3
    old_m3 = round(m3 * share_of_year(first, swap) / share_of_year(first, last))
    new_m3, new_start = m3 - old_m3, random.choice([0, 1, 3])
    return [
        Meter(str(number), first, swap, start, start + old_m3, Decimal(old_m3)),
        Meter(str(number + 7351), swap + DAY, last, new_start, new_start + new_m3, Decimal(new_m3)),
    ]


def _draw_periods(random, style, first, last):
    change = date(2026, random.randint(first.month + 2, last.month - 1), 1)
    spans = [(first, change - DAY), (change, last)] if style.two_periods else [(first, last)]
    # Rounding must not hide the supplier's price, or no reader could give the right answer.
    step = 100 if style.rounded else 1
    return [
        PricePeriod(
            *span,
            czk_per_mwh=Decimal(random.randrange(89_000, 169_000, step)) / 100,
            czk_per_month=Decimal(random.choice(["65", "79", "99", "119", "128.10", "145"])),
        )
        for span in spans
    ]
