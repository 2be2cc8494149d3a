"""What `forms/contract.html` needs to ask "What is your situation?"."""

from typing import Any

from tariffs.pricing.prices import BUSINESS
from tariffs.request._situation import DAY_FIELDS, DAYS_ASKED
from tariffs.request.form import QueryForm
from tariffs.switching.dates import Contract
from tariffs.wording import labels

_NOTHING_KNOWN = Contract()


def situation_context(form: QueryForm, known: Contract = _NOTHING_KNOWN) -> dict[str, Any]:
    """`known` is what we worked out from the visitor's product."""
    data = form.cleaned_data
    chosen = "moving" if data.get("moving") else "just_signed" if data.get("remote") else ""
    chosen = chosen or known.kind or data.get("contract") or data.get("situation") or ""
    if not chosen and data.get("rise_on"):
        chosen = "unknown"
    return {
        "situations": labels.SITUATIONS,
        "situation": chosen,
        "situation_label": labels.SITUATIONS[chosen or "unknown"],
        "asked_by": {
            name: " ".join(answer for answer, names in DAYS_ASKED.items() if name in names)
            for name in DAY_FIELDS
        },
        "known_end": known.overlong_end or known.end,
        "known_rise": known.rise_on,
        "business": data["category"] == BUSINESS,
    }
