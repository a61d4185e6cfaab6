"""Turns the keywords of an import into contract terms and options."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal, InvalidOperation
from numbers import Real
from typing import Any, Literal

from google.protobuf import json_format

from paysched import v1
from paysched._catalogue import kind_of
from paysched._errors import Violation, invalid
from paysched._keywords import TermKeywords
from paysched._kinds import File
from paysched._messages import enum_value, parse
from paysched._table import as_text

_IN_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")


class ImportSettings(TermKeywords, total=False):
    """The fields of v1.ContractTerms, then those of v1.ImportOptions."""

    project: str
    encoding: str
    columns: Mapping[str, str]
    sheet: str
    period: Literal["day", "hour"]
    resource_prices: Mapping[str, float]
    decimal_separator: Literal[".", ","]
    cost_table: File
    hours_per_day: float
    ignore_dates: bool
    remaining: bool
    days_per_week: int
    duration_table: File


def apply(name: str, value: Any, request: v1.ImportProjectRequest) -> None:
    """Sets a term or an option that is not a table."""
    term = v1.ContractTerms.DESCRIPTOR.fields_by_name.get(name)
    if term is None:
        parse({name: _as_json(name, value)}, request.options)
    elif term.type == term.TYPE_STRING and kind_of(name) != "list":
        parse({name: _in_words(name, value)}, request.terms)
    else:
        parse({name: _as_json(name, value)}, request.terms)


def warn_of_slips(settings: Mapping[str, Any]) -> None:
    """Warns of a percentage given for a share, and of a share given for a sum."""
    for name, value in settings.items():
        if not isinstance(value, Real):
            continue
        number = float(value)
        if kind_of(name) == "rate" and number >= 1:
            meant = f'for {number:g}%, write {number / 100:g} or "{number:g}%"'
            slip = f"{number:.0%} a year; {meant}"
        elif kind_of(name) == "sum" and 0 < number < 1:
            slip = f'a sum of {number:g}; for a share of the price, write "{number * 100:g}%"'
        else:
            continue
        warnings.warn(f"{name}={number:g} means {slip}", stacklevel=4)


def share(name: str, value: Any) -> Any:
    """Reads a percentage, and leaves anything else as it is."""
    if not (isinstance(value, str) and value.rstrip().endswith("%")):
        return value
    try:
        return float(Decimal(value.rstrip()[:-1]) / 100)
    except InvalidOperation:
        raise invalid(Violation(name, f'must be like 0.1 or "10%", not {value!r}')) from None


def _as_json(name: str, value: Any) -> Any:
    kind = kind_of(name)
    if kind in ("share", "rate"):
        return share(name, value)
    if kind == "amount" and isinstance(value, str) and _IN_THOUSANDS.fullmatch(value):
        return value.replace(",", "")
    if kind == "list":
        return _ids(value)
    if name == "period":
        return enum_value(v1.PeriodUnit, "PERIOD_UNIT_", value, name)
    if kind == "basis":
        return enum_value(v1.PaymentBasis, "PAYMENT_BASIS_", value, name)
    if kind == "draft":
        return [named_work(payment) for payment in value]
    return dict(value) if isinstance(value, Mapping) else value


def _in_words(name: str, value: object) -> str:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, timedelta):
        if value % timedelta(days=1):
            raise invalid(Violation(name, f"must be whole days, not {value}"))
        return f"{value.days}d"
    return as_text(value)


def _ids(value: object) -> list[str]:
    several = isinstance(value, Iterable) and not isinstance(value, str)
    return [as_text(item) for item in (value if several else [value])]  # type: ignore[attr-defined]


def named_work(payment: object) -> object:
    """Returns a draft's payment or a stage as protobuf JSON."""
    if isinstance(payment, v1.DraftPayment | v1.Stage):
        return json_format.MessageToDict(payment)
    if not isinstance(payment, Mapping):
        return payment  # Parsing reports it, with its place.
    readers = {"activities": _ids, "packages": _ids, "amount": as_text}
    return {key: readers.get(key, lambda same: same)(cell) for key, cell in payment.items()}
