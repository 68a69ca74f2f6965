"""Speak many lines on every core. The files are the same however the lines are shared out."""

from collections.abc import Generator, Sequence
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from functools import cache
from pathlib import Path

from workbench.cli.voice import open_voice
from workbench.synthesis.engine import Engine
from workbench.synthesis.narration import Narration, Order, narrate

_LINES_A_WORKER = 20  # fewer are spoken before another process has started
_MOST_WORKERS = 7  # each holds the models, at some 300 MB
_IN_HAND = 3  # lines that a worker is given at once, so that it never waits for the next
_AHEAD = 64  # finished lines that may wait in memory behind a slow one
_PATIENCE_S = 60.0  # many times what a worker needs to start; giving up on it costs only speed


def narrate_all(
    engine: Engine, voice: Path | None, orders: Sequence[Order]
) -> Generator[Narration, None, None]:
    """In order. This process speaks too, and takes over from a worker that dies or hangs."""
    if len(orders) < _LINES_A_WORKER:
        yield from (narrate(engine, order) for order in orders)
        return
    from joblib import cpu_count

    from workbench.corpus.jobs import process_pool

    workers = min(cpu_count() - 1, len(orders) // _LINES_A_WORKER, _MOST_WORKERS)
    pool = process_pool(workers) if workers else None
    lent: dict[int, Future[Narration]] = {}
    own: dict[int, Narration] = {}
    claimed = 0
    try:
        for index, order in enumerate(orders):
            while index not in own and not (index in lent and lent[index].done()):
                if claimed >= min(len(orders), index + _AHEAD):
                    break
                if pool and sum(not job.done() for job in lent.values()) < _IN_HAND * workers:
                    with suppress(BrokenProcessPool):
                        lent[claimed] = pool.submit(_narrate, voice, orders[claimed])
                if claimed not in lent:
                    own[claimed] = narrate(engine, orders[claimed])
                claimed += 1
            try:
                if index in lent:
                    own[index] = lent.pop(index).result(_PATIENCE_S)
            except BrokenProcessPool:
                pass
            except TimeoutError:
                assert pool is not None
                pool.shutdown(kill_workers=True)
                pool, lent = None, {}
            yield own.pop(index) if index in own else narrate(engine, order)
    finally:
        if pool:
            pool.shutdown(kill_workers=True)


def _narrate(voice: Path | None, order: Order) -> Narration:
    return narrate(_engine(voice), order)


@cache
def _engine(voice: Path | None) -> Engine:
    return Engine(open_voice(voice))
