"""What the editor offers at the cursor."""

from __future__ import annotations

import builtins
import functools
import inspect
import itertools
import keyword
import re
from typing import Any

from IPython.core.completer import provisionalcompleter
from IPython.core.interactiveshell import InteractiveShell

from .channel import Message

MOST_COMPLETIONS = 1000
NAME_AT_END = re.compile(r"(?<![\w.])((?:[^\W\d]\w*\.)*)([^\W\d]\w*)?$")
CLOSED_STRING = re.compile(r"""\"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""")
IMPORT_OR_MAGIC = re.compile(r"\s*(import\s|from\s|[%!])")


def completions_of(shell: InteractiveShell, code: str) -> list[Message]:
    """`code` ends at the cursor."""
    line = CLOSED_STRING.sub("()", code.rpartition("\n")[2][-1000:])
    opened = re.search(r"""["'#]""", line)
    if opened and opened.group() == "#":
        return []
    if opened or IMPORT_OR_MAGIC.match(line):
        return from_ipython(shell, code, infer=False)
    name = NAME_AT_END.search(line)
    live = live_names(shell, name.group(1), name.group(2) or "") if name else None
    return from_ipython(shell, code, infer=True) if live is None else live


def live_names(shell: InteractiveShell, path: str, typed: str) -> list[Message] | None:
    """The names after `a.b.`, if that is a live object. This takes milliseconds, where inference takes seconds."""
    members: dict[str, Any] = {**vars(builtins), **shell.user_ns}
    if path:
        first, *rest = path.split(".")[:-1]
        try:
            owner = functools.reduce(getattr, rest, members[first])
            members = {name: inspect.getattr_static(owner, name, None) for name in dir(owner)}
        except Exception:
            return None
    found = [
        {"text": name, "replaces": typed, "kind": kind_of(value), "detail": "", "doc": doc_of(value)}
        for name, value in sorted(members.items(), key=lambda member: member[0].lower())
        if name.isidentifier() and name.startswith("_") == typed.startswith("_")
    ]
    keywords = [{"text": word, "replaces": typed, "kind": "keyword", "detail": ""} for word in keyword.kwlist]
    return found if path else found + keywords


def kind_of(value: object) -> str:
    kinds: dict[str, Any] = {"module": inspect.ismodule, "class": inspect.isclass, "property": inspect.isdatadescriptor}
    return next((kind for kind, test in kinds.items() if test(value)), "function" if inspect.isroutine(value) else "")


def doc_of(value: Any) -> str:
    """The first paragraph of a definition's docstring."""
    try:
        return " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split())[:400] if kind_of(value) else ""
    except Exception:
        return ""


def from_ipython(shell: InteractiveShell, code: str, *, infer: bool) -> list[Message]:
    """Keys, files, modules and magics; or with `infer`, what Jedi makes of code that has not run."""
    code = code.lstrip(" \t")
    shell.Completer.use_jedi = infer
    with provisionalcompleter():
        found = list(itertools.islice(shell.Completer.completions(code, len(code)), MOST_COMPLETIONS))
    return [
        {"text": one.text, "replaces": code[one.start :], "kind": one.type or "", "detail": one.signature or ""}
        for one in found
        # IPython offers magics and files for any word.
        if one.type != "magic" or code[one.start :].startswith("%")
        if one.type != "path" or not infer
    ]
