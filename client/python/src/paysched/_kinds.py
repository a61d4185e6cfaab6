"""What a term of each kind in terms.json takes in Python."""

import os
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Union

from paysched import v1

if TYPE_CHECKING:
    from pandas import DataFrame

Count: TypeAlias = int
Number: TypeAlias = float
Switch: TypeAlias = bool
Share: TypeAlias = float | str
"""0.1 or "10%"."""
Rate: TypeAlias = Share
Amount: TypeAlias = float | str
"""5_500_000 or "5,500,000"."""
Sum: TypeAlias = float | str
"""Money, or a share of the price such as "10%"."""
DailySum: TypeAlias = Sum
Length: TypeAlias = int | str | timedelta
"""Periods, or calendar time such as "28d" and "3mo"."""
Date: TypeAlias = int | str | date
Words: TypeAlias = str | float | date | timedelta
List: TypeAlias = str | list[str]
BasisName: TypeAlias = Literal[
    "earned_value", "stages", "deliverables", "milestones", "completed_work", "measured_work"
]
Basis: TypeAlias = BasisName | v1.PaymentBasis.ValueType
File: TypeAlias = Union[str, os.PathLike[str], bytes, "DataFrame"]
Draft: TypeAlias = File | Iterable[Mapping[str, Any] | v1.DraftPayment]
