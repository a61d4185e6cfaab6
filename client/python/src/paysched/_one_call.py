"""From a planner's file to a contract, without a client of one's own."""

from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from paysched import _files, v1
from paysched._client import local
from paysched._errors import Violation, invalid
from paysched._progress import Listener

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from paysched._proposals import ProposalSettings

_FORMATS: dict[str, Literal["xlsx", "html", "csv"]] = {
    ".xlsx": "xlsx",
    ".html": "html",
    ".csv": "csv",
}


def propose(
    source: _files.ProjectSource,
    *,
    output: str | os.PathLike[str] | None = None,
    report: str | os.PathLike[str] | None = None,
    progress: bool | Listener = False,
    **settings: Unpack[ProposalSettings],
) -> v1.Proposal:
    """Recommends how to pay, as `Client.propose` does, on a private server that it then stops.

    `output` is a file for the contract document, and `report` one for the client's own analysis:
    .xlsx, .html or .csv. Neither is written if no contract is recommended, which a warning says.
    """
    given = {"output": output, "report": report}
    paths = {name: Path(path) for name, path in given.items() if path is not None}
    _check(paths, [source, *settings.values()])
    with local() as client:
        proposal = client.propose(source, progress=progress, **settings)
        for name, path in paths.items():
            if not proposal.HasField("contract"):
                warnings.warn(f"{path} is not written: {proposal.verdict.headline}", stacklevel=2)
                continue
            format = _FORMATS[path.suffix.lower()]
            document = client.export_proposal(proposal, format, contract_only=name == "output")
            path.write_bytes(document.content)
    return proposal


def _check(paths: dict[str, Path], inputs: list[object]) -> None:
    """Refuses a bad path before the search, whose answer would otherwise be lost."""
    taken = {os.path.realpath(file) for file in inputs if isinstance(file, str | os.PathLike)}
    for name, path in paths.items():
        if path.suffix.lower() not in _FORMATS:
            raise invalid(Violation(name, f"{path} must end in .xlsx, .html or .csv"))
        if not path.parent.is_dir():
            raise invalid(Violation(name, f"there is no folder {path.parent}"))
        if os.path.realpath(path) in taken:
            raise invalid(Violation(name, f"{path} is already an input or the other document"))
        taken.add(os.path.realpath(path))
