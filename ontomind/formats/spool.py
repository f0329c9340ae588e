"""Parks statements on disk until every document has been seen, so that their number does not bound a load."""

import marshal
import os
import tempfile
from collections.abc import Iterator
from typing import Any

BATCH_SIZE = 10_000
_IN_MEMORY_BYTES = 32 * 1024 * 1024

# Where a batch is in the spool: its offset and its length.
Ticket = tuple[int, int]


class Spool:
    """One temporary file for all documents of a load, which may be more than a process can keep open."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES)  # noqa: SIM115

    def put(self, batch: list[Any]) -> Ticket:
        offset = self._file.seek(0, os.SEEK_END)
        return offset, self._file.write(marshal.dumps(batch))

    def batches(self, tickets: list[Ticket]) -> Iterator[list[Any]]:
        for offset, length in tickets:
            self._file.seek(offset)
            yield marshal.loads(self._file.read(length))

    def close(self) -> None:
        self._file.close()
