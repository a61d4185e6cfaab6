"""Shows progress, as a bar or through the caller's function."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias, TypeVar

from paysched import v1

M = TypeVar("M", v1.Progress, v1.SimulateResponse)

Listener: TypeAlias = Callable[[v1.Progress], object]
SimulationListener: TypeAlias = Callable[[v1.SimulateResponse], object]


@contextmanager
def listening(progress: bool | Callable[[M], object]) -> Iterator[Callable[[M], object]]:
    """Yields the function that takes each message."""
    if callable(progress):
        yield progress
        return
    if not progress:
        yield lambda _: None
        return

    from tqdm.auto import tqdm

    with tqdm(total=1, bar_format="{percentage:3.0f}%|{bar}| {desc}") as bar:

        def show(message: M) -> None:
            share, words = _state(message)
            bar.set_description_str(words, refresh=False)
            bar.miniters = 0  # Redraw by time alone: the share falls when the budget rises.
            bar.update(share - bar.n)

        yield show


def _state(message: v1.Progress | v1.SimulateResponse) -> tuple[float, str]:
    if isinstance(message, v1.Progress):
        return _share_spent(message), _describe(message)
    done = message.draws_done
    return done / max(message.draws, 1), f"{done:,} of {message.draws:,} draws"


def _share_spent(progress: v1.Progress) -> float:
    if progress.state == v1.RUN_STATE_FINISHED:
        return 1
    limits = (
        (progress.iteration, progress.budget.iterations),
        (progress.elapsed.ToNanoseconds(), progress.budget.time_limit.ToNanoseconds()),
    )
    return min(1, max((spent / limit for spent, limit in limits if limit), default=0))


def _describe(progress: v1.Progress) -> str:
    if progress.state == v1.RUN_STATE_QUEUED:
        return "queued"
    parts = [f"iteration {progress.iteration:,}"]
    if progress.HasField("client_npv"):
        parts += [
            f"client {progress.client_npv:,.2f}",
            f"contractor {progress.contractor_npv:,.2f}",
        ]
    if progress.HasField("client_bound"):
        parts.append(f"bound {progress.client_bound:,.2f}")
    if progress.HasField("leader"):
        parts.append(progress.leader.name)
    return ", ".join(parts)
