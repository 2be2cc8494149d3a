"""Django form fields on top of the readers."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any, Self

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from .dates import read_date
from .numbers import MAX_PLACES, excerpt, read_number, tidy, write_number

YES = {"1", "yes", "y", "true", "on", "ano", "pravda"}
NO = {"", "0", "no", "n", "false", "off", "ne", "nepravda"}


def read_flag(text: str) -> bool:
    word = tidy(text).lower()
    if word not in YES | NO:
        message = _("“%(value)s” is neither yes (1) nor no (0).")
        raise ValidationError(message % {"value": excerpt(word)})
    return word in YES


def decimal_mark() -> str:
    return "," if get_language() == "cs" else "."


class NumberField(forms.DecimalField):
    widget = forms.TextInput(attrs={"inputmode": "decimal", "size": 10})

    def __init__(self, *, thousands_possible: bool = True, **kwargs: Any) -> None:
        self.thousands_possible = thousands_possible
        kwargs.setdefault("decimal_places", MAX_PLACES)
        kwargs.setdefault("widget", self.widget)
        super().__init__(**kwargs)

    def to_python(self, value: Any) -> Any:
        if value is None or isinstance(value, Decimal):
            return value
        if not tidy(str(value)):
            return None
        return read_number(str(value), thousands_possible=self.thousands_possible)

    def prepare_value(self, value: Any) -> Any:
        return write_number(value, decimal_mark()) if isinstance(value, Decimal) else value


class _Constant(forms.Field):
    """No form changes such a field, so each needn't get a copy of its own."""

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        return self


class FigureField(_Constant):
    """A figure with units, read by one of the functions in `figures`."""

    def __init__(self, read: Callable[[str], Any], **kwargs: Any) -> None:
        self.read = read
        super().__init__(required=False, **kwargs)

    def to_python(self, value: Any) -> Any:
        return self.read(value) if tidy(value or "") else None


class DayField(forms.DateField):
    def to_python(self, value: Any) -> date | None:
        if value is None or isinstance(value, date):
            return value
        return read_date(value) if tidy(value) else None


class FlagField(_Constant):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(required=False, **kwargs)

    def to_python(self, value: Any) -> bool:
        return read_flag(value or "")


class CodeField(_Constant):
    """One of a few codes, in any letter case."""

    def __init__(self, codes: tuple[str, ...], default: str = "", **kwargs: Any) -> None:
        self.codes, self.default = codes, default
        super().__init__(required=False, **kwargs)

    def to_python(self, value: Any) -> Any:
        return read_code(value, self.codes) if tidy(value or "") else self.default


class CodesField(CodeField):
    """Any number of codes: repeated, or separated by commas."""

    widget = forms.MultipleHiddenInput

    def to_python(self, value: Any) -> tuple[str, ...]:
        words = " ".join(value or ()).replace(",", " ").split()
        chosen = {read_code(word, self.codes) for word in words}
        return tuple(code for code in self.codes if code in chosen)


def read_code(text: str, codes: tuple[str, ...]) -> str:
    code = tidy(text).lower().replace("³", "3")
    if code not in codes:
        message = _("“%(value)s” is not one of: %(codes)s.")
        raise ValidationError(message % {"value": excerpt(text), "codes": ", ".join(codes)})
    return code
