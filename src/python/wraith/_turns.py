"""Keeps the threads of a process, and the ranks of a job, from calling the engine out of turn."""

from __future__ import annotations

import atexit
import contextlib
import os
import sys
import threading
import time
import zlib
from collections.abc import Callable, Iterator

from wraith._library import library, world
from wraith.errors import Error, InputError

PATIENCE = 10  # seconds that a thread waits for a callback, which may itself wait for that thread


class Turns:
    """One thread at a time is in the engine, since MPI and FFTW's planner allow no more."""

    def __init__(self) -> None:
        self._reset()
        os.register_at_fork(after_in_child=self._reset)

    def _reset(self) -> None:
        self._lock = threading.RLock()
        self._in_callback_since: float | None = None
        self._postponed: list[Callable[[], object]] = []

    @contextlib.contextmanager
    def take(self) -> Iterator[None]:
        while not self._lock.acquire(timeout=1):
            since = self._in_callback_since
            if since is not None and time.monotonic() - since > PATIENCE:
                raise InputError(
                    "another thread is in a force callback; make this call in that thread"
                )
        try:
            yield
            while self._postponed:
                self._postponed.pop()()
        finally:
            self._lock.release()

    @contextlib.contextmanager
    def in_callback(self) -> Iterator[None]:
        outer, self._in_callback_since = self._in_callback_since, time.monotonic()
        try:
            yield
        finally:
            self._in_callback_since = outer

    def free(self, release: Callable[..., object], address: object) -> None:
        """For finalisers, which run in any thread and must not wait."""
        self._postponed.append(lambda: release(address))
        if self._lock.acquire(blocking=False):
            with contextlib.ExitStack() as stack:
                stack.callback(self._lock.release)
                stack.enter_context(self.take())


class RollCall:
    """Before each collective call on all ranks, checks that they all make it."""

    def __init__(self) -> None:
        self._has_begun = False
        self._is_broken = False

    def _agree(self, call: str) -> bool:
        self._is_broken = self._is_broken or not library().wraith_ranks_agree(
            world(), zlib.crc32(call.encode()) >> 1
        )
        return not self._is_broken

    def answer(self, call: str) -> None:
        if not self._has_begun:
            self._has_begun = True
            atexit.register(self._leave)
        if not self._agree(call):
            raise Error(
                f"another rank has left or failed, or does not call {call}; "
                "all ranks must make the same calls"
            )

    def end_callback(self) -> None:
        """A rank whose callback fails goes no further, but the step then fails on all alike."""
        self._agree("the end of a callback")
        self._is_broken = False

    def _leave(self) -> None:
        if not hasattr(sys, "last_value"):  # else the launcher ends the job
            self._agree("exit")


turns = Turns()
roll_call = RollCall()
