"""Runs the code of each request in one namespace. A request with no code asks for the variable `answer`."""

import json
import sys
from decimal import Decimal
from typing import Any


def spell(value: object) -> str:
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def main() -> None:
    names: dict[str, Any] = {"__name__": "__main__"}
    for line in sys.stdin:
        request = json.loads(line)
        reply: dict[str, object] = {}
        try:
            if "code" in request:
                exec(request["code"], names)
            else:
                reply["value"] = [list(row) for row in names["answer"]]
        except Exception as error:
            reply["error"] = f"{type(error).__name__}: {str(error).strip()}".split("\n")[0]
        print("\nreply", json.dumps(reply, default=spell), flush=True)


main()
