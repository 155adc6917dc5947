"""A simulation of the C interface: its life, its errors, its callbacks and Ctrl-C."""

from __future__ import annotations

import ctypes
import os
import signal
import threading
import weakref
from collections.abc import Callable
from types import FrameType

from wraith._library import LOCAL, Callback, library, world
from wraith._turns import roll_call, turns
from wraith.errors import BY_STATUS, Error, InputError, Stopped


class Handle:
    def __init__(self, source: bytes, is_text: bool, options: bytes, communicator: int) -> None:
        self._address = ctypes.c_void_p()
        self._failure: BaseException | None = None  # of a callback
        self._force_callback: object = None  # kept alive for the engine
        self._stepping_process: int | None = None
        self._has_all_ranks = communicator == world()
        with turns.take():
            self._answer("Simulation")
            status = library().wraith_create_from_fortran(
                source, is_text, options, communicator, ctypes.byref(self._address)
            )
            self._destroy = weakref.finalize(
                self, turns.free, library().wraith_destroy, self._address
            )
            self._destroy.atexit = False  # ranks may leave at different points
            self._check(status)

        signals: list[int] = []
        self._signals = signals
        self._poll = Callback(lambda _simulation, _data: len(signals))
        self.call("set_interrupt", self._poll, None)

    def close(self) -> None:
        with turns.take():
            if self._stepping_process is not None:
                raise InputError("a simulation cannot be closed while it steps")
            self._destroy()

    def _answer(self, call: str) -> None:
        if self._has_all_ranks:
            roll_call.answer(call)

    def _check(self, status: int) -> None:
        if status != 0:
            message = library().wraith_message(self._address).decode(errors="replace")
            failure, self._failure = self._failure, None
            raise failure or BY_STATUS.get(status, Error)(message)

    def call(self, name: str, *arguments: object) -> None:
        with turns.take():
            if not self._destroy.alive:
                raise InputError("this simulation is closed")
            if self._stepping_process not in (None, os.getpid()):
                raise InputError(
                    "this process was forked in the middle of a step; create a new simulation"
                )
            if name not in LOCAL:
                self._answer(name)
            self._check(getattr(library(), f"wraith_{name}")(self._address, *arguments))

    def number(self, name: str, *arguments: object) -> float:
        """The result of a function whose last argument points to one."""
        value = ctypes.c_double()
        self.call(name, *arguments, ctypes.byref(value))
        return value.value

    def step(self, name: str, *arguments: object) -> None:
        with turns.take():
            self._step(name, *arguments)

    def _step(self, name: str, *arguments: object) -> None:
        """Holds Ctrl-C back until all ranks have ended a step."""
        handler = signal.getsignal(signal.SIGINT)

        def hold_back(number: int, frame: FrameType | None) -> None:
            try:
                if callable(handler):
                    handler(number, frame)
            except KeyboardInterrupt:  # it must not unwind the engine's frames
                self._signals.append(number)

        holds_back = callable(handler) and threading.current_thread() is threading.main_thread()
        if holds_back:
            signal.signal(signal.SIGINT, hold_back)
        outer = self._stepping_process
        self._stepping_process = outer or os.getpid()
        try:
            self.call(name, *arguments)
        except Stopped:
            if name.startswith("run") and self.sum(len(self._signals)) == 0:
                raise
            raise KeyboardInterrupt from None
        else:
            if self._signals:
                raise KeyboardInterrupt
        finally:
            self._stepping_process = outer
            self._signals.clear()
            if holds_back:
                signal.signal(signal.SIGINT, handler)

    def sum(self, value: float) -> float:
        total = ctypes.c_double(value)
        self.call("sum", ctypes.byref(total), 1)
        return total.value

    def entry_point(self, callback: Callable[[], object]) -> object:
        """What the engine calls. An exception is raised again once the engine has returned."""
        handle = weakref.proxy(self)

        def guarded(_simulation: int, _data: int) -> int:
            try:
                with turns.in_callback():
                    callback()
            except BaseException as failure:  # it must not unwind the engine's frames
                handle._failure = failure
                return 1
            finally:
                if handle._has_all_ranks:
                    roll_call.end_callback()
            return 0

        return Callback(guarded)

    def set_force_callback(self, callback: Callable[[], object] | None) -> None:
        entry = None if callback is None else self.entry_point(callback)
        self.call("set_force_callback", entry, None)
        self._force_callback = entry
