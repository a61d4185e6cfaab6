"""Sentences and tables, written as HTML or as plain text."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias


class Figure(str):
    """A number in words, which a table sets to the right."""


class Heading(str):
    """A line in bold."""


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]


Block: TypeAlias = str | Table

# Control characters, and the marks that override the direction of the text after them.
_DISRUPTIVE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e]")


def as_html(blocks: Iterable[Block]) -> str:
    body = "".join(map(_block_in_html, filter(_has_content, blocks)))
    # Without these classes, Jupyter reads what stands between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def as_text(blocks: Iterable[Block]) -> str:
    return "\n\n".join(map(_block_in_text, filter(_has_content, blocks)))


def _has_content(block: Block) -> bool:
    return bool(block.rows if isinstance(block, Table) else block)


def _plain(text: str) -> str:
    return _DISRUPTIVE.sub(" ", text)


def _escaped(text: str) -> str:
    return html.escape(_plain(text))


def _holds_figures(table: Table) -> list[bool]:
    columns = zip(*table.rows, strict=True)
    return [any(isinstance(cell, Figure) for cell in column) for column in columns]


def _block_in_html(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<p><strong>{_escaped(block)}</strong></p>"
    if isinstance(block, str):
        return f"<p>{_escaped(block)}</p>"
    styles = [
        "right;white-space:nowrap" if figures else "left" for figures in _holds_figures(block)
    ]

    def line(tag: str, cells: Sequence[str]) -> str:
        written = (
            f'<{tag} style="text-align:{style}"><bdi>{_escaped(cell)}</bdi></{tag}>'
            for cell, style in zip(cells, styles, strict=True)
        )
        return f"<tr>{''.join(written)}</tr>"

    body = "".join(line("td", row) for row in block.rows)
    return f"<table><thead>{line('th', block.columns)}</thead><tbody>{body}</tbody></table>"


def _block_in_text(block: Block) -> str:
    if isinstance(block, str):
        return _plain(block)
    columns = []
    for index, figures in enumerate(_holds_figures(block)):
        cells = [_plain(row[index]) for row in (block.columns, *block.rows)]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if figures else cell.ljust(width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))
