"""Builds the requests about files, for both APIs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, Union

from paysched import v1
from paysched._channel import MAX_MESSAGE_BYTES
from paysched._errors import Violation, invalid
from paysched._instance import InstanceSource, is_data_frame, load_instance
from paysched._messages import enum_value, parse
from paysched._requests import check_keywords

if TYPE_CHECKING:
    from pandas import DataFrame

ProjectSource: TypeAlias = Union[str, os.PathLike[str], bytes, "DataFrame"]
Format: TypeAlias = Literal["json", "csv", "xlsx", "project_xml", "html"]


class ImportSettings(TypedDict, total=False):
    """The fields of v1.ContractTerms, then those of v1.ImportOptions."""

    payments: int
    retention: float
    annual_rate: float
    markup: float
    client_return: float
    deadline: int | str | date
    floor: float
    pay_at: str | list[str]
    start_date: str | date
    cost_share_at_start: float

    project: str
    encoding: str
    columns: Mapping[str, str]
    sheet: str
    period: Literal["day", "hour"]
    resource_prices: Mapping[str, float]
    decimal_separator: Literal[".", ","]
    cost_table: str | os.PathLike[str] | bytes
    hours_per_day: float


def import_project(source: ProjectSource, settings: ImportSettings) -> v1.ImportProjectRequest:
    check_keywords(settings, ImportSettings.__annotations__)
    request = v1.ImportProjectRequest()
    if isinstance(source, bytes):
        request.content = source
    elif isinstance(source, str | os.PathLike):
        request.content, request.filename = _read(Path(source)), Path(source).name
    elif is_data_frame(source):
        # Without a format, an id column with an empty cell would be written as 3.0.
        text = source.to_csv(index=source.index.name is not None, float_format="%.15g")
        request.content, request.filename = text.encode(), "DataFrame.csv"
        request.options.decimal_separator = "."
    else:
        raise TypeError(f"cannot import a project from {type(source).__name__}")

    for name, value in settings.items():
        if name == "cost_table" and isinstance(value, str | os.PathLike | bytes):
            request.options.cost_table = value if isinstance(value, bytes) else _read(Path(value))
        elif value is not None:
            is_term = name in v1.ContractTerms.DESCRIPTOR.fields_by_name
            parse({name: _as_json(name, value)}, request.terms if is_term else request.options)
    return request


def _read(path: Path) -> bytes:
    with path.open("rb") as file:
        content = file.read(MAX_MESSAGE_BYTES + 1)
    if len(content) > MAX_MESSAGE_BYTES:
        cause = "is over the 32 MiB that a message holds; use `paysched convert` on it"
        raise invalid(Violation(str(path), cause))
    return content


def _as_json(name: str, value: Any) -> Any:
    if name in ("deadline", "start_date"):
        return f"{value:%Y-%m-%d}" if isinstance(value, date) else str(value)
    if name == "pay_at":
        return [value] if isinstance(value, str) else [str(item) for item in value]
    if name == "period":
        return enum_value(v1.PeriodUnit, "PERIOD_UNIT_", value, name)
    return dict(value) if isinstance(value, Mapping) else value


def export_plan(
    instance: InstanceSource, result: v1.Result, format: Format
) -> v1.ExportPlanRequest:
    return v1.ExportPlanRequest(
        instance=load_instance(instance),
        result=result,
        format=enum_value(v1.ExportFormat, "EXPORT_FORMAT_", format, "format"),
    )
