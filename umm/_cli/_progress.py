"""Long work in blocks: its progress, and the count of its failures."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

import umm
from umm._cli import _console

BLOCK = 10_000
_LONG = 5 * BLOCK  # rows that take over a second to solve and print
_MOST_NAMED = 5


def in_blocks(count: int) -> Iterator[slice]:
    """Cut the rows into blocks. If they are many, show a progress bar on stderr."""
    parts = (slice(start, min(start + BLOCK, count)) for start in range(0, count, BLOCK))
    if count < _LONG:
        yield from parts
        return
    from tqdm import tqdm

    with tqdm(total=count, unit=" rows", unit_scale=True, mininterval=0.5, desc="solving") as bar:
        for part in parts:
            yield part
            bar.update(part.stop - part.start)


class Tally:
    """Counts failed rows, and keeps the reasons for the first few."""

    def __init__(self) -> None:
        self.rows = self.failed = 0
        self.named: list[str] = []

    def add(self, block: Mapping[str, Any], numbers: Sequence[int]) -> None:
        failed = np.flatnonzero(block["status"] != str(umm.Status.ok))
        self.rows += len(numbers)
        self.failed += failed.size
        for index in failed[: _MOST_NAMED - len(self.named)].tolist():
            row, reason = f"Row {numbers[index]}", block["reason"][index]
            self.named.append(reason if reason.startswith(f"{row},") else f"{row}: {reason}")

    def finish(self) -> int:
        """Report, and return the exit status."""
        if not self.failed:
            return 0
        _console.notes(self.named)
        _console.report(
            "error", f"{self.failed:,} of {self.rows:,} rows failed. See their status and reason."
        )
        return _console.SOME_FAILED if self.failed < self.rows else _console.FAILED
