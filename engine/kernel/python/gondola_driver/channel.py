"""The way to the kernel: a line of JSON a message, over what were standard input and output.

All that is printed, by Python, by native code or by a child process, goes to the pipe that was standard error.
A marker in that text stands for each message, so the kernel sees both in the order in which they were made.
"""

from __future__ import annotations

import _thread
import itertools
import json
import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any

Message = dict[str, Any]

# Ends this process group when descriptor 3 closes, as it does however the kernel dies, even if Python is stuck.
WATCHDOG = 'trap "" INT; read -r _; kill -KILL 0'
LIFELINE = 3


class Channel:
    def __init__(self, marker: str) -> None:
        self._marker = marker.encode()
        self._pid = os.getpid()
        self._reader = open(os.dup(0), "rb")  # noqa: SIM115
        self._writer = open(os.dup(1), "wb")  # noqa: SIM115
        self._text = os.dup(2)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        self._lock = threading.RLock()
        self._ids = itertools.count()
        self._answers: dict[int, queue.SimpleQueue[Message]] = {}
        self._tasks: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._interruptible = False
        self._sending = False
        self._interrupted = False
        if os.name == "posix":
            self._watchdog = subprocess.Popen(["/bin/sh", "-c", WATCHDOG], stdin=LIFELINE, stdout=subprocess.DEVNULL)
            os.close(LIFELINE)
        threading.Thread(target=self._listen, name="gondola-channel", daemon=True).start()

    def next_task(self) -> Message:
        # A paragraph may have set a handler of its own.
        signal.signal(signal.SIGINT, self._on_interrupt)
        return self._tasks.get()

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """A cancel raises KeyboardInterrupt in here, and is ignored elsewhere."""
        self._interruptible = True
        try:
            yield
        finally:
            self._interruptible = False

    def send(self, message: Message) -> None:
        if os.getpid() != self._pid:
            raise RuntimeError("Only the note's own Python process can use z or show a value. Use print here.")
        line = json.dumps(message, allow_nan=False).encode() + b"\n"
        on_main = threading.current_thread() is threading.main_thread()
        with self._lock:
            self._sending = on_main
            try:
                for stream in (sys.stdout, sys.stderr):
                    # A paragraph may have replaced or closed it.
                    with suppress(Exception):
                        stream.flush()
                os.write(self._text, self._marker)
                self._writer.write(line)
                self._writer.flush()
            finally:
                self._sending = False
        if on_main and self._interrupted:
            self._interrupted = False
            raise KeyboardInterrupt

    def call(self, method: str, *args: object) -> Any:
        """Asks the kernel, and waits for its answer."""
        call_id = next(self._ids)
        self._answers[call_id] = queue.SimpleQueue()
        try:
            self.send({"type": "call", "id": call_id, "method": method, "args": args})
            answer = self._answers[call_id].get()
        finally:
            del self._answers[call_id]
        if "error" in answer:
            raise KernelError(answer["error"])
        return answer.get("value")

    def _on_interrupt(self, _number: int, _frame: FrameType | None) -> None:
        if not self._interruptible:
            return
        # Half a message would spoil all that follow it.
        if self._sending:
            self._interrupted = True
        else:
            raise KeyboardInterrupt

    def _listen(self) -> None:
        for line in self._reader:
            message = json.loads(line)
            if message["type"] == "interrupt":
                _thread.interrupt_main()
            elif message["type"] != "answer":
                self._tasks.put(message)
            elif waiting := self._answers.get(message["id"]):
                waiting.put(message)
        os._exit(0)


class KernelError(Exception):
    """The kernel or its engine refused a call. Its message is whole without a class name."""
