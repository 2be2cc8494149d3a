"""Every wording that the invoice reader knows. A new supplier's wording is one more line here.

Each line is a regular expression, matched against text without accents or capitals.
"""


def _any(*wordings: str) -> str:
    return f"(?:{'|'.join(wordings)})"


# What kind of document it is

GAS_WORDS = _any(r"\bplyn(?:u|em)?\b", "27zg", "spalne", "plynomer")
OTHER_UTILITIES = {
    "electricity": _any(
        *("elektrin", "elektrick", r"\b[vn]t\b", "jistic", "8591824"),
        *(r"(?:vysok|nizk)\w+ tarif", r"\bpoze\b"),
    ),
    "heat": _any(
        r"(?<!spalneho )\btepla\b", r"(?<!spalne )\bteplo\b", "teplar", "tepeln", r"\bgj\b"
    ),
    "water": _any("vodne", "stocne", "vodomer", "vodarn", r"\bvod[ayu]\b"),
}
CORRECTIVE = _any(
    r"\bopravn\w+ (?:\w+ )?(?:doklad|vyuctovani|faktur)",
    r"\b(?:oprava|storno) (?:\w+ )?(?:vyuctovani|faktur)",
    r"^(?:dobropis|vrubopis)\b",
    r"(?:typ|druh) (?:faktury|vyuctovani|dokladu)\W+opravn",
)
FOOTER = _any(
    r"^(?:.{0,60}\s)?(?:strana|stranka|str\.|list):? ?\d+(?: ?(?:/|z|ze) ?\d+)?$",
    r"^- ?\d\d? ?-$",
    r"^\d\d? ?/ ?\d\d?$",
)
SITE_NUMBER = r"odberne(?:ho)? mist[oa](?: c\.| cislo)?:?\s*(\d{6,})"
SITE_TITLE = r"^(?:cislo |adresa )?odberne(?:ho)? mist"

# Values with a label

_GAS = r"(?: zemniho)?(?: plynu)?"
ANOTHER_TIME = _any(
    *("predchoz", "predchaz", "minul", "lonsk", r"\bloni\b", "pristi", "nasleduj", "dalsi"),
    *("predpokl", "planov", "prumer", "podobn", "srovnat", "porovnan", r"\bnov[aeyou]+\b"),
    *(
        "predpis",
        "predepsan",
        "doporuc",
        "ocekav",
        "vyhled",
        "navrh",
        "drive",
        "budouc",
        "odhadovan\\w+ (?:rocni|naklad)",
    ),
)
PERIOD = _any(
    r"(?:zuctovaci|zuctovane|fakturovan[ea]|fakturacni|odectove|vyuctovane|uctovane) obdobi",
    r"(?:vyuctovani|faktur\w+)\b.{0,50}\b(?:obdobi|za dobu)",
    r"doba (?:odberu|dodavky)",
    r"obdobi (?:vyuctovani|dodavky|fakturace|odberu|spotreby)",
    r"\bza obdobi(?<!ceny za obdobi)",
    r"(?:dodavka|odber|vyuctovani|uctujeme|uctovano)(?: zemniho)?(?: plynu)?(?= od\b)",
)
PERIOD_LOOSELY = r"^obdobi\b"
PERIOD_START = (
    r"(?:zacatek|pocatek) (?:zuctovaciho |fakturacniho )?obdobi|(?:uctovano|fakturovano|obdobi) od:"
)
PERIOD_END = r"konec (?:zuctovaciho |fakturacniho )?obdobi|(?:uctovano|fakturovano|obdobi) do:"
_START = r"(?:pocatecni|poc\.|stary|prvni|puvodni|predchozi|minuly|vychozi)"
_END = r"(?:konecny|koncovy|kon\.|konc\.|novy|posledni|aktualni|soucasny)"
_COUNTER = r"(?:stav|odecet)(?: plynomeru| meridla| pocitadla)?"
METER_START = _any(
    r"na (?:zacatku|pocatku)(?: obdobi)?",
    rf"{_START} ?{_COUNTER}",
    rf"{_COUNTER} (?:{_START}|od\b|na zacatku|na pocatku|zacatek)",
)
METER_END = _any(
    r"na konci(?: obdobi)?", rf"{_END} ?{_COUNTER}", rf"{_COUNTER} (?:{_END}|do\b|na konci|konec)"
)
METER_HEADING = _any(METER_START, r"\bstav\w*\b.*\bstav", r"\bstavy\b", r"\bzacatek\b.*\bkonec\b")
METER_ROW = r"\b(?:stav|stavy|odecet|odecty)\b"
BAND = "pasm"
ESTIMATE = _any("odhad", "nahradni (?:odecet|hodnot|stav)", "dopoct", "dopocit")
# A legend or a general remark, which says nothing of this reading.
ESTIMATE_IN_GENERAL = _any(
    *(r"\bpokud\b", "v pripade", r"\bmuze", r"\bnebude", r"-li\b", "nikoli", r"\bne odhad"),
    *("bez odhad", r"neby\w+ (?:\w+ )?odhad", "nejde o", "nejedna", "rocni", "zaloh", "pristi"),
)
ROUNDING = _any("zaokrouhl", r"haler\w* vyrovnani")
# Of two labels that start at the same place, the earlier one here wins.
LABELS = {
    "band_kwh": _any(
        rf"(?:rocni )?(?:spotreb|odber)\w*{_GAS},? (?:\w+ )?(?:pro|k) "
        r"(?:urceni|prirazeni|zarazeni|stanoveni|vyber|volbu|pasmo)(?: \w+){0,2}?(?: pasm\w+)?",
        r"prepocten\w+ rocni (?:spotreb|odber)\w*",
        r"rocni prepocten\w+ (?:spotreb|odber)\w*",
        r"(?:pro )?(?:zarazeni|zarazeno|zaradili) (?:\w+ ){0,2}pasm\w+(?: [a-z]+){0,3}",
        r"pasm\w+ (?:\w+ ){0,2}(?:podle|dle) (?:\w+ )?(?:spotreb|odber)\w*",
        r"(?:rozhodn|pasmov)\w+ (?:rocni )?(?:spotreb|odber)\w*",
        r"(?:spotreb|odber)\w* prepocten\w+ na rok",
    ),
    "yearly_kwh": r"rocni (?:spotreb|odber)\w*",
    "start": METER_START,
    "end": METER_END,
    "coefficient": _any(r"(?:\w+ ){0,2}(?:koef(?:icient\w*|\.)?|soucinitel)"),
    "calorific": r"spaln\w+ tepl\w+",
    "used": _any(
        rf"(?:dodan|odebran|fakturovan|vyuctovan|spotrebovan)\w+ (?:mnozstvi|energie){_GAS}",
        r"mnozstvi (?:doda|odebra|spotreb)\w+",
        rf"(?:celkov\w+|fakturovan\w+|vyuctovan\w+|vase|skutecn\w+) (?:spotreba|odber){_GAS}",
        r"(?:spotreba|odber|energie) (?:\w+ ){0,2}(?:celkem|za )",
        r"celkem (?:spotreb|odebr|dodan)\w+",
        *("spotrebovali", "odebrali", "dodali jsme", "jsme vam dodali"),
    ),
    "used_loosely": _any(
        rf"\b(?:spotreba|odber){_GAS}\b",
        r"\b(?:odebrano|dodano|spotrebovano|energie|(?:odebrany|dodany) plyn)\b",
    ),
    "advances": _any(
        r"(?:zaplacen|uhrazen|prijat|zuctovan|zapocten|odecten|vyuctovan|pouzit|slozen"
        r"|zapocit|dosl)\w* (?:\w+ )?(?:zaloh|platb|plateb)\w*",
        r"(?:odpocet|soucet|suma|zapocet|celkem|minus|vase) (?:\w+ )?(?:zaloh|plateb)\w*",
        r"(?:zalohy|zalohove platby|platby),? (?:celkem|ktere|zaplacen|uhrazen|prijat)\w*",
        r"(?:na zalohach )?(?:jste )?(?:nam |jiz |uz )?(?:zaplatili|uhradili|poslali)",
        *(r"na zalohach", r"\b(?:uhrazeno|zaplaceno|predplaceno)\b", r"\bzalohy\b", "vase platby"),
    ),
    "rounding": ROUNDING,
    "either_way": _any(
        r"(?:nedoplat|doplat|preplat)\w+\W{1,8}(?:nebo )?(?:nedoplat|doplat|preplat)\w+",
        r"\b(?:rozdil|saldo|vyrovnani|bilance|zustatek|vysledek)\b(?: k uhrade)?",
    ),
    "arrears": _any(
        *(r"(?:ne)?doplat\w+", r"k doplaceni", r"\bk (?:uhrade|platbe|zaplaceni)", "dluzite"),
        r"zbyva (?:\w+ )?(?:uhradit|zaplatit|doplatit)",
        r"\b(?:uhradte|zaplatte)",
    ),
    "refund": _any(
        *(
            r"preplat\w+",
            r"\bk (?:vraceni|vyplate|vyplaceni)|vam zpet",
            r"\bvra[tc]ime",
            "ve vas prospech",
            "vratka",
        ),
    ),
    "net": _any(r"zaklad(?: dane| dph)?\b", r"bez (?:dph|dane)\b", r"\bnetto\b"),
    "gross": _any(r"(?:\bs|vc\.?|vcetne) ?(?:21 ?% ?)?(?:dph|dan[ie])\b", r"\bbrutto\b"),
    "rate": r"sazba(?: dph| dane)?",
    "vat": _any(r"\bdph\b", r"dan z pridane hodnoty", r"\bdan\b(?! ze? )"),
}
TOTAL = _any(
    *("celkem", "celkov", "soucet", "souhrn", "zaklad dane", "k uhrade", "k platbe"),
    *("dohromady", "uhrn", "rekapitul"),
)
PAYMENT = _any(
    *("zaloh", "(?:prijat|dosl)[ey] plat", "zaplacen", "uhrazen", "preplat", "nedoplat", "rozdil"),
    *("dobropis", "k vraceni", "doplat", "zaplatili"),
)
PAYMENTS_TITLE = _any("zaloh", "prijat", "(?:rozpis|vase|seznam) plat")
COST = _any("plyn", "dodav", "sluzb", "vyuctov", "naklad", "spotreb")
VAT_WORDS = _any("dph", r"\bdan", "zaklad", "%")
# Other sums that a supplier may set against the balance.
ADJUSTMENT = _any(
    *("dluh", "dluz", "minul", "predchoz", "zapoc", "preved", "prevod", "sleva", "bonus"),
    *("upomink", "urok", "pokut", "pohledav", "kompenz", "prispev", "prvni zaloh", ROUNDING),
)

# Priced lines

QUANTITY_HEADING = _any("mnozstvi", "pocet")
PRICE_HEADING = _any(
    r"jedn\w*\.? ?cena", r"cena ?(?:za|/)", "za jednotku", r"(?:kc|czk) ?/", "sazba(?! dph)",
    r"(?:mnozstvi|pocet)\b.*\bcena", r"cena\b.*\b(?:mnozstvi|pocet)",
)  # fmt: skip
# The rows of a line that is printed downwards.
LINE_PARTS = (
    r"^(?:mnozstvi|pocet)",
    r"^(?:jedn\w*\.? )?(?:cena|sazba)",
    r"^(?:castka|celkem|cena)",
)
AVERAGE = "prumer"
WITH_VAT = LABELS["gross"]
NO_CHARGE = _any(
    f"^{TOTAL}",
    PAYMENT,
    AVERAGE,
    r"^dph",
    "dan z pridane",
    "spalne",
    "koeficient",
    r"stav\b",
    r"tel\b",
)
DISCOUNT = r"^(?:\w+ ){0,2}(?:sleva|bonus|odmena|premie|kredit)"
SURE_DISCOUNT = r"^slev"
SERVICE = _any(
    *("asisten", "pojist", "servis", "reviz", "spotrebic", "priplat", "upomink", "kotl", "balic"),
    *("pronaj", "papir", "postovn", "slozenk", "clenst", "klub", "poradenst", "kompenzac"),
    r"^sluzba (?!obchod|oper|ote|distrib|dodav)",
    r"poplatek za (?!cinn|sluzb|odber|distrib|dodav|(?:\w+ )?kapac|operat|ote|zuct|vedeni|obchod)",
)
TAX = _any(r"\bdan (?:z|ze)\b", r"ekologick\w+ dan", "spotrebni dan", "energeticka dan")
OPERATOR = _any(r"\bote\b", "operator", r"\beru\b", r"cinnost\w* zuctovani", r"regulacni\w* urad")
FEE = _any(
    *(
        r"\bstal[ayeo]",
        r"mesicni (?:plat|popl|slozk|cena|sazba)",
        "pausal",
        "pevny plat",
        r"vedeni (?:\w+ )?uctu",
        "obsluh",
    ),
    *(
        r"odberne(?:ho)? mist",
        r"fixni (?:slozk|plat|popl|cast)",
        r"pevna (?:slozka|mesicni|platba)",
    ),
)
CAPACITY = "kapacit"
GAS = _any(
    *("spotreb", "odebran", "odber", "dodav", "dodan", "komodit", "distribu", r"\bplyn(?:u)?\b"),
    r"^energie$",
)
# The first that matches says whose a line or a heading is.
SIDES = (
    ("supply", _any("neregul", "obchod", "komodit", "bez distribu", "trzni")),
    (
        "regulated",
        _any(
            *("distribu", "regulovan", "pristaven", r"souvisejici\w* sluzb", OPERATOR, "doprav"),
            *(r"za (?:\w+ )?kapacitu", r"\bsit(?:e|ov\w+)\b"),
        ),
    ),
    ("supply", _any("dodav(?:k|an|at)", "dodan[ey]")),
)
SUPPLY_TITLE = r"^(?:odber|cena|platb[ay]|spotrebovany)(?: za)?(?: zemni\w*)? plyn"
NO_TITLE = _any(
    f"^{TOTAL}",
    "provozovatel",
    r"distributor\b",
    r"soustav[ay]$",
    "podmink",
    "zastup",
    r"^dodavatel\b",
)
# Words of a line for the gas that are no product's name.
USUAL_WORDS = _any(
    *("cena", "ceny", "platba", "pevna", "za", r"zemni\w*", r"plyn\w*", r"spotreb\w*", r"odeb\w*"),
    *(r"doda\w*", r"komodit\w*", "slozka", "mnozstvi", "obchodni", "cast", "energie", "odber"),
)

# The contract

PRODUCT = r"\b(?:nazev produktu|produktova rada|produkt|cenik(?=:))\b:?"
SPOT = r"\bspot(?!r)"
CATEGORY = r"(?:kategorie|typ odberu|charakter odberu|segment|\btdd\b)\D{0,25}"
CATEGORIES = {"business": r"maloodb|\bmo ?\d?\b", "household": r"domacnost|\bdom ?\d?\b"}
CONTRACT_END = _any(
    r"(?:konec|ukonceni|platnost\w*|trvani|zavazek) (?:\w+ ){0,2}"
    r"(?:smlouvy|fixace|produktu|zavazku)",
    r"dob[ua] urcit",
    r"(?:smlouv[auy]|smluvni \w+|fixace|zavazek)\b.{0,30}"
    r"(?:konci|vyprsi|zanika|(?:plati|platna|trva|bezi|sjednan\w*|uzavren\w*) do)",
    r"(?:fixace|zavazek|smlouva) do",
)
OPEN_ENDED = _any(
    r"smlouv.{0,50}dob[ua]? neurcit", r"(?:typ|trvani|platnost) smlouvy.{0,20}neurcit"
)
HYPOTHETICAL = _any("pokud", "v pripade", "zmeni", "po (?:skonceni|uplynuti)", "dobu urcitou")
RENEWAL = _any(r"prodl(?:ouz|uz)", "prolong", r"obnov(?:uje|i\b|en)")
NO_RENEWAL = _any(r"\bne(?:prodl|obnov)", r"\bbez (?:\w+ )?(?:prodl|prolong)", r"(?:ni|ace)\W+ne\b")
NOTICE = _any("vypov", "oznam", "nejpozdeji", "pokud", r"-li\b", "jestlize", "ukoncit", "nesouhlas")
NO_END = _any("vystaven", "splatn", "vypoved", "plneni")
