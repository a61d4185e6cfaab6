"""Replaces an instance's terms, and helps a caller who gives them in a planner's words."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

from paysched import v1
from paysched._catalogue import TERMS
from paysched._errors import ValidationError, Violation, invalid
from paysched._messages import enum_value, parse
from paysched._settings import share

# What a term of each kind becomes in v1.Terms.
_UNITS = {"rate": ", which is continuous and per period", "length": ", in periods"}


def replace_terms(given: Mapping[str, Any], terms: v1.Terms) -> None:
    values = dict(given)
    for short, name in (("floor", "contractor_floor"), ("retention", "payment_ratio")):
        if short in values:
            if values.keys() & {name, v1.Terms.DESCRIPTOR.fields_by_name[name].camelcase_name}:
                raise invalid(Violation(f"terms.{short}", f"cannot be given together with {name}"))
            value = values.pop(short)
            values[name] = _payment_ratio(value) if short == "retention" else value
    if isinstance(basis := values.get("basis"), str) and basis != "PAYMENT_BASIS_UNSPECIFIED":
        values["basis"] = enum_value(v1.PaymentBasis, "PAYMENT_BASIS_", basis, "terms.basis")
    try:
        parse(values, terms, "terms")
    except ValidationError as error:
        raise invalid(*(_with_hint(fault, values) for fault in error.violations)) from None


def _payment_ratio(retention: object) -> float:
    held = 0 if retention is None else share("terms.retention", retention)
    if not (isinstance(held, Real) and 0 <= float(held) <= 1):
        cause = f'must be a share from 0 to 1, such as 0.05 or "5%", not {retention!r}'
        raise invalid(Violation("terms.retention", cause))
    return float(1 - Decimal(str(float(held))))  # In floats, 1 - 0.07 is not 0.93.


def _with_hint(fault: Violation, values: Mapping[str, Any]) -> Violation:
    name = fault.field.removeprefix("terms.")
    if name not in TERMS:
        return fault
    way = f"give it to Client.import_project(instance, {name}=...)"
    if name not in v1.Terms.DESCRIPTOR.fields_by_name:
        term = TERMS[name]
        other = f", or set {term.sets}{_UNITS.get(term.kind, '')}" if term.sets else ""
        return Violation(fault.field, f"is in a planner's words: {way}{other}")
    if not isinstance(values[name], Real):
        return Violation(fault.field, f"{fault.description}; in a planner's words, {way}")
    return fault
