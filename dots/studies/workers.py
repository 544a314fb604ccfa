"""Run independent tasks on every core, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from dots.errors import InputError

T = TypeVar("T")
R = TypeVar("R")

_WORTH_STARTING = 12  # fewer tasks finish before the workers would have imported Pyomo
_CONNECT_SECONDS = 10


def run_all(
    work: Callable[[T], R], tasks: Sequence[T], jobs: int | None, scheduler: str | None
) -> Iterator[R]:
    """Results as they finish, in any order."""
    if scheduler:
        yield from _on_dask(work, tasks, scheduler)
    elif jobs == 1 or (jobs is None and len(tasks) < _WORTH_STARTING):
        yield from map(work, tasks)
    else:
        from joblib import Parallel, delayed, parallel_config

        with parallel_config(
            "loky", initializer=_leave_interrupts_to_parent, inner_max_num_threads=1
        ):
            results = Parallel(n_jobs=jobs or -1, return_as="generator_unordered", batch_size=1)
            yield from results(delayed(work)(task) for task in tasks)


def _leave_interrupts_to_parent() -> None:
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _on_dask(work: Callable[[T], R], tasks: Sequence[T], address: str) -> Iterator[R]:
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install dots with its dask extra.") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"--scheduler {address}: cannot connect ({error}). Check the address."
        ) from None
    with client:
        for future in as_completed(client.map(work, tasks, pure=False), loop=client.loop):
            yield future.result()
