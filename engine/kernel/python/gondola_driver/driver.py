"""Does what the kernel asks, one task at a time."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from .channel import Channel, Message
from .completion import completions_of
from .failures import failure_of
from .session import NoSparkContext, NoteSession
from .shell import create_shell
from .tables import Tables
from .variables import variables_of
from .zeppelin_context import ZeppelinContext


class Driver:
    def __init__(self, channel: Channel, cache: Path) -> None:
        self._channel = channel
        self._session = NoteSession()
        tables = Tables(channel, self._session)
        self._shell = create_shell(channel, tables, cache)
        self._provide(z=ZeppelinContext(channel, self._session, tables), sc=NoSparkContext())
        # Zeppelin has imported these, and its notes rely on that.
        self._provide(os=os, sys=sys)

    def serve(self) -> None:
        self._channel.send({"type": "ready"})
        while True:
            task = self._channel.next_task()
            result: Message
            try:
                with self._channel.interruptible():
                    result = {"value": self._perform(task)}
            except BaseException as error:
                result = {"failure": failure_of(error, self._shell.sources, task.get("paragraphId"))}
            self._channel.send({"type": "done", "id": task["id"], **result})

    def _perform(self, task: Message) -> Any:
        if task["type"] == "variables":
            return variables_of(self._shell)
        if task["type"] == "complete":
            return completions_of(self._shell, task["code"])
        if self._session.connect(task["url"]):
            spark = self._session.spark
            self._provide(spark=spark, sqlContext=spark, sqlc=spark)
        return self._shell.run_paragraph(task["code"], task["paragraphId"])

    def _provide(self, **names: object) -> None:
        self._shell.push(names, interactive=False)
