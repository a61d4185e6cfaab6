"""Reads protobuf messages from plain Python values."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from google.protobuf import json_format
from google.protobuf.message import Message

from paysched._errors import Violation, invalid

M = TypeVar("M", bound=Message)


def parse(values: Mapping[str, Any], message: M, path: str = "") -> M:
    """Merges protobuf JSON, in either spelling, into a message. Errors name every bad field."""
    try:
        return json_format.ParseDict(dict(values), message)
    except (json_format.ParseError, TypeError, ValueError) as error:
        faults = list(_faults(values, type(message), path))
        raise invalid(*faults or [Violation(path or "instance", str(error))]) from None


def _faults(values: object, kind: type[Message], path: str) -> Iterator[Violation]:
    """Finds the innermost fields that do not parse, since protobuf reports only the first."""
    if not isinstance(values, Mapping):
        yield Violation(path, f"must be an object, not {type(values).__name__}")
        return
    fields = {name: f for f in kind.DESCRIPTOR.fields for name in (f.name, f.camelcase_name)}
    for name, value in values.items():
        where = f"{path}.{name}" if path else str(name)
        if name not in fields:
            yield Violation(where, "unknown field" + suggestion(str(name), list(fields)))
            continue
        try:
            json_format.ParseDict({name: value}, kind())
        except (json_format.ParseError, TypeError, ValueError) as error:
            child = getattr(kind(), fields[name].name)
            if isinstance(child, Message):
                yield from _faults(value, type(child), where)
            elif hasattr(child, "add") and isinstance(value, list):
                for index, item in enumerate(value):
                    yield from _faults(item, type(child.add()), f"{where}[{index}]")
            else:
                cause = re.sub(r"^Failed to parse \w+ field: | at [A-Z]\S*$", "", str(error))
                yield Violation(where, f"cannot be {value!r:.60}: {cause.rstrip('.')}")


def suggestion(name: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(name, known, n=1)
    return f"; did you mean {nearest[0]!r}?" if nearest else ""


def enum_value(kind: Any, prefix: str, value: str | int, field: str) -> Any:
    """Reads an enum value given as a number, its full name or a short one such as "tabu"."""
    if isinstance(value, int):
        return value
    numbers = {name.removeprefix(prefix).lower(): number for name, number in kind.items() if number}
    name = value.removeprefix(prefix).lower()
    if name not in numbers:
        raise invalid(Violation(field, f"{value!r} is not one of {', '.join(numbers)}"))
    return numbers[name]
