"""Builds the requests about files, for both APIs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from google.protobuf import json_format
from google.protobuf.message import Message

from paysched import _settings, v1
from paysched._errors import Violation, invalid
from paysched._instance import InstanceSource, is_data_frame, load_instance
from paysched._kinds import File
from paysched._messages import enum_value
from paysched._requests import check_keywords
from paysched._settings import ImportSettings
from paysched._slips import expect

if TYPE_CHECKING:
    from pandas import DataFrame

ProjectSource: TypeAlias = "File | v1.Instance | Mapping[str, Any]"
Format: TypeAlias = Literal["json", "csv", "xlsx", "project_xml", "html"]

_MAX_FILE_BYTES = 32 << 20


def import_project(source: ProjectSource, settings: ImportSettings) -> v1.ImportProjectRequest:
    check_keywords(settings, ImportSettings.__annotations__)
    _settings.warn_of_slips(settings)
    request = v1.ImportProjectRequest()
    if isinstance(source, Message):
        source = expect(v1.Instance, source)
    if isinstance(source, v1.Instance | Mapping):
        request.content = json_format.MessageToJson(load_instance(source), indent=None).encode()
    else:
        request.content = _content("a project", source)
    if isinstance(source, str | os.PathLike):
        request.filename = Path(source).name
    elif is_data_frame(source):
        request.filename, request.options.decimal_separator = "DataFrame.csv", "."

    for name, value in settings.items():
        if value is None:
            continue
        if name in ("cost_table", "duration_table"):
            setattr(request.options, name, _content(name, value))
        elif name == "milestone_table" or (name == "milestones" and _is_table(value)):
            request.terms.milestone_table = _content(name, value)
        else:
            _settings.apply(name, value, request)
    return request


def _is_table(value: object) -> bool:
    return isinstance(value, str | os.PathLike | bytes) or is_data_frame(value)


def _content(what: str, source: object) -> bytes:
    if isinstance(source, bytes):
        return source
    if isinstance(source, str | os.PathLike):
        return _read(Path(source))
    if is_data_frame(source):
        return _csv(source)
    raise TypeError(f"cannot import {what} from {type(source).__name__}")


def _read(path: Path) -> bytes:
    with path.open("rb") as file:
        content = file.read(_MAX_FILE_BYTES + 1)
    if len(content) > _MAX_FILE_BYTES:
        cause = "is over the 32 MiB that a request holds; use `paysched convert` on it"
        raise invalid(Violation(str(path), cause))
    return content


def _csv(frame: DataFrame) -> bytes:
    def joined(cell: Any) -> Any:
        return "; ".join(map(str, cell)) if isinstance(cell, list | tuple) else cell

    frame = frame.apply(lambda cells: cells.map(joined) if cells.dtype == object else cells)
    # Without a format, an id column with an empty cell would be written as 3.0.
    text: str = frame.to_csv(index=frame.index.name is not None, float_format="%.15g")
    return text.encode()


def export_plan(
    instance: InstanceSource,
    result: v1.Result,
    format: Format,
    *,
    contract_only: bool = False,
    comparison: v1.Comparison | None = None,
    simulation: v1.Simulation | None = None,
    proposal: v1.Proposal | None = None,
) -> v1.ExportPlanRequest:
    return v1.ExportPlanRequest(
        instance=load_instance(instance),
        result=result,
        format=enum_value(v1.ExportFormat, "EXPORT_FORMAT_", format, "format"),
        contract_only=contract_only,
        comparison=comparison,
        simulation=simulation,
        proposal=proposal,
    )
