"""One thread runs the program. Requests that come while it is busy make its next batch, so none waits for company."""

from __future__ import annotations

import queue
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any

from sutra.backends.base import in_row
from sutra.base.diagnostics import RunError
from sutra.deploy.server.routes import Route


@dataclass(frozen=True, eq=False)
class Job:
    """The rows of one request."""

    route: Route
    rows: Sequence[Sequence[Any]]
    results: Future[list[Any]] = field(default_factory=Future)


class Batcher:
    def __init__(self, most_rows: int) -> None:
        self._most_rows = most_rows
        self._arrivals: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self.batches = self.rows = 0
        """How many have been taken up."""
        threading.Thread(target=self._work, name="sutra-batches", daemon=True).start()

    def submit(self, route: Route, rows: Sequence[Sequence[Any]]) -> Future[list[Any]]:
        self._arrivals.put(job := Job(route, rows))
        return job.results

    def _work(self) -> None:
        waiting: list[Job] = []
        while True:
            while not (waiting and self._arrivals.empty()):
                waiting.append(self._arrivals.get())
            batch, waiting = next_batch(waiting, self._most_rows)
            self.batches += 1
            self.rows += sum(len(job.rows) for job in batch)
            run_together([job for job in batch if job.results.set_running_or_notify_cancel()])


def next_batch(waiting: Sequence[Job], most_rows: int) -> tuple[list[Job], list[Job]]:
    """The oldest job with those for the same function that fit beside it, and the rest."""
    batch, rest, room = [waiting[0]], [], most_rows - len(waiting[0].rows)
    for job in waiting[1:]:
        if job.route is waiting[0].route and len(job.rows) <= room:
            batch.append(job)
            room -= len(job.rows)
        else:
            rest.append(job)
    return batch, rest


def run_together(jobs: Sequence[Job]) -> None:
    """Settle each job. After a failure the others run again in halves, so that many bad rows cost few batches."""
    if not jobs:
        return
    places = [(job, row) for job in jobs for row in range(len(job.rows))]
    try:
        results = iter(jobs[0].route.run([job.rows[row] for job, row in places]))
    except Exception as error:
        failure = error
    else:
        for job in jobs:
            job.results.set_result([next(results) for _ in job.rows])
        return
    if isinstance(failure, RunError) and failure.row is not None:
        culprit, row = places[failure.row]
        culprit.results.set_exception(in_row(failure, row))
    elif len(jobs) == 1:
        jobs[0].results.set_exception(failure)
    others = [job for job in jobs if not job.results.done()]
    run_together(others[: len(others) // 2])
    run_together(others[len(others) // 2 :])
