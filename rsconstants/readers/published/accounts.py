"""Account for every number: each is a value, a label, a problem, or skipped for a reason."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rsconstants.readers.notation import is_value, resembles_value
from rsconstants.readers.published.dialect import Dialect
from rsconstants.readers.published.entries import Claim, PassedOver, Problem, Unplaced
from rsconstants.readers.published.outline import Block
from rsconstants.readers.published.preamble import title_of
from rsconstants.readers.published.roles import Line, Role
from rsconstants.readers.sheet import Row


def account(
    blocks: Sequence[Block], claims: Sequence[Claim], dialect: Dialect
) -> tuple[list[Problem], list[Problem]]:
    """The problems, and what was skipped. A number in the data that nothing claims is a problem."""
    claimed = _claimed_columns(claims)
    problems = [_problem(claim) for claim in claims if isinstance(claim, Unplaced)]
    skipped = _passed_over(claims)
    for block in blocks:
        skipped += skipped_text(block.preamble, dialect, claimed)
        problems += [
            Problem(row.place(at), text, "it is left over: there is no label for it.")
            for row in block.rows
            if len(taken := claimed.get(id(row), ())) < len(row.cells)
            for at, text in enumerate(row.cells)
            if at not in taken and resembles_value(text)
        ]
    return problems, skipped


def _claimed_columns(claims: Iterable[Claim]) -> dict[int, set[int]]:
    """By the `id` of each row."""
    claimed: dict[int, set[int]] = defaultdict(set)
    for claim in claims:
        if isinstance(claim, PassedOver):
            claimed[id(claim.row)].update(claim.columns)
        elif claim.column is None:
            claimed[id(claim.row)].update(range(len(claim.row.cells)))
        else:
            claimed[id(claim.row)].add(claim.column)
    return claimed


def _problem(claim: Unplaced) -> Problem:
    row, column, reason = claim
    text = " ".join(row.cells)[:60] if column is None else str(row.cell(column))
    return Problem(row.place(column), text, reason)


def _passed_over(claims: Iterable[Claim]) -> list[Problem]:
    """The numbers that were skipped, gathered by row and reason."""
    groups: dict[tuple[int, str], tuple[Row, list[str]]] = {}
    for claim in claims:
        if isinstance(claim, PassedOver) and claim.reason:
            row, numbers = groups.setdefault((id(claim.row), claim.reason), (claim.row, []))
            numbers += filter(is_value, map(row.cell, claim.columns))
    return [
        Problem(row.place(), " ".join(numbers)[:200], reason)
        for (_, reason), (row, numbers) in groups.items()
        if numbers
    ]


def values_in(row: Row, dialect: Dialect) -> int:
    return sum(map(dialect.may_be_value, row.cells[row.keys :]))


def skipped_text(
    lines: Sequence[Line], dialect: Dialect, claimed: dict[int, set[int]] | None = None
) -> Iterator[Problem]:
    """The numbers in titles and notes, other than those that set a parameter."""
    for row, role, _ in lines:
        if role is Role.TEXT and (
            numbers := _free_numbers(row, (claimed or {}).get(id(row), set()), dialect)
        ):
            reason = (
                "it is in a comment, in code or in a page's margin"
                if row.aside
                else "it is in a title or note"
            )
            yield Problem(row.place(), " ".join(numbers)[:200], reason)


def _free_numbers(row: Row, claimed: set[int], dialect: Dialect) -> list[str]:
    text = " ".join(cell for at, cell in enumerate(row.cells) if at not in claimed)
    numbers = re.findall(r"(?<![\w.])(?:\d+(?:[.,]\d+)*|\.\d+)", text)
    settings = {value.rstrip("% ") for _, value in title_of(row, dialect.words)} if numbers else ()
    return [number for number in numbers if number not in settings]
