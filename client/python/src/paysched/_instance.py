"""Loads instances."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard, Union

from google.protobuf.message import Message

from paysched import v1
from paysched._errors import Violation, invalid
from paysched._messages import parse
from paysched._slips import expect
from paysched._table import read_activities
from paysched._terms import replace_terms

if TYPE_CHECKING:
    from pandas import DataFrame

InstanceSource: TypeAlias = v1.Instance | Mapping[str, Any] | str | os.PathLike[str]
TableOrInstance: TypeAlias = Union[InstanceSource, "DataFrame"]


def load_instance(
    source: TableOrInstance,
    *,
    terms: Mapping[str, Any] | None = None,
    name: str | None = None,
) -> v1.Instance:
    """Returns a new instance from a dict, a JSON file's path, a DataFrame or another instance.

    A DataFrame has a row for each mode, with the columns id, duration, cost and earned_value,
    either predecessors or start_event and end_event, and optionally name, mode_name, milestone,
    earliest_start, latest_start, earliest_finish and latest_finish. Times are in periods.

    `terms` holds fields of `v1.Terms`, or `retention` and `floor`, that replace the source's; None
    unsets one. Only the shape is checked here: the server checks the network and the numbers.

    For planners' files, and for terms in years, days and dates, use `Client.import_project`.
    """
    instance = v1.Instance()
    if isinstance(source, Message):
        instance.CopyFrom(expect(v1.Instance, source))
    elif isinstance(source, Mapping):
        parse(source, instance)
    elif isinstance(source, str | os.PathLike):
        parse(_read_json(Path(source)), instance)
    elif is_data_frame(source):
        parse({"activities": read_activities(source)}, instance)
    else:
        raise TypeError(f"cannot load an instance from {type(source).__name__}")
    if terms:
        replace_terms(terms, instance.terms)
    if name is not None:
        instance.name = name
    return instance


def is_data_frame(value: object) -> TypeGuard[DataFrame]:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame)


def _read_json(path: Path) -> Mapping[str, Any]:
    try:
        document = json.loads(path.read_bytes())  # From bytes, it detects a BOM and UTF-16.
    except (ValueError, RecursionError) as error:
        cause = f"not JSON ({error}); Client.import_project reads the other formats"
        raise invalid(Violation(str(path), cause)) from None
    if not isinstance(document, dict):
        raise invalid(Violation(str(path), "must hold a JSON object"))
    return document
