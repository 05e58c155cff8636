"""Running one function over batches of wells, in this process, in several or on Dask. The results are the same."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import ExitStack
from typing import Any, TypeVar

import numpy as np

from refrac_pipeline.base.errors import InputError, RunError
from refrac_pipeline.steps.settings.run import RunSettings

Batch = TypeVar("Batch")
Result = TypeVar("Result")
WELLS_WORTH_PROCESSES = 1000
MOST_PROCESSES_UNASKED = 4
IDLE_SECONDS = 10
CONNECT_SECONDS = 20
BATCHES_PER_PROCESS, BATCHES_PER_THREAD = 2, 3
KEPT_BYTES = 30_000_000


def keep_freed_memory() -> None:
    """Stop the C library from returning each well's arrays to the system, which costs a page fault on every reuse.

    glibc keeps up to twice the size of the largest block that it has freed, so one large block is enough.
    """
    np.empty(KEPT_BYTES, dtype=np.uint8)


def map_batches(
    work: Callable[[Batch], Result], batches: Iterable[Batch], wells: int, run: RunSettings
) -> Iterator[Result]:
    """The result of each batch, in order. `wells` are those in all the batches."""
    if run.dask:
        return _on_dask(work, batches, run.dask)
    if run.processes == 1 or (run.processes == 0 and wells < WELLS_WORTH_PROCESSES):
        return map(work, batches)
    return _in_processes(work, batches, run.processes)


def _in_processes(work: Callable[[Batch], Result], batches: Iterable[Batch], processes: int) -> Iterator[Result]:
    """This process is one of them. It takes a batch whenever the others are busy, as they are while they start."""
    from joblib.externals import loky

    others = (processes or min(loky.cpu_count(), MOST_PROCESSES_UNASKED)) - 1
    if not others:
        yield from map(work, batches)
        return
    pool = loky.get_reusable_executor(others, timeout=IDLE_SECONDS)
    out: deque[Future[Result]] = deque()
    try:
        for batch in batches:
            if sum(not each.done() for each in out) < BATCHES_PER_PROCESS * others:
                out.append(pool.submit(work, batch))
            else:
                out.append(Future())
                out[-1].set_result(work(batch))
            while out and out[0].done():
                yield out.popleft().result()
        while out:
            yield out.popleft().result()
    except BrokenExecutor as error:
        remedy = "If memory ran out, set processes = 1 under [run]."
        raise RunError(f"A process that solves wells died, so nothing was stored.\n{remedy}") from error
    finally:
        for each in out:
            each.cancel()


def _on_dask(work: Callable[[Batch], Result], batches: Iterable[Batch], dask: str) -> Iterator[Result]:
    """Few batches are out at a time. Each travels in its task, so the scheduler can redo one whose worker dies."""
    with ExitStack() as stack:
        client = _connect(dask, stack)
        width = BATCHES_PER_THREAD * max(sum(client.nthreads().values()), 1)
        out: deque[Any] = deque()
        for batch in batches:
            out.append(client.submit(work, batch, pure=False))
            if len(out) > width:
                yield out.popleft().result()
        while out:
            yield out.popleft().result()


def _connect(dask: str, stack: ExitStack) -> Any:
    where = f'refrac.toml, dask = "{dask}"'
    try:
        from distributed import Client, LocalCluster
    except ImportError:
        raise InputError(where, "Dask is not installed.", "Install refrac with its dask extra.") from None
    if dask == "local":
        cluster = LocalCluster(threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=40)
        return stack.enter_context(Client(stack.enter_context(cluster), set_as_default=False))
    try:
        client = stack.enter_context(Client(dask, timeout=CONNECT_SECONDS, set_as_default=False))
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        remedy = 'Start the scheduler and its workers, correct the address, or use "local".'
        raise InputError(where, f"no cluster with a worker answers there ({error}).", remedy) from None
    return client
