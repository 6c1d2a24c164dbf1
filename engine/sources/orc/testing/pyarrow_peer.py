"""Reads an ORC file with pyarrow, prints some of it as JSON, and writes it again with pyarrow's own encodings."""

import json
import sys

from pyarrow import orc  # type: ignore[import-untyped, import-not-found, unused-ignore]


def main(source: str, target: str, compression: str) -> None:
    table = orc.read_table(source)
    print(json.dumps({"rows": table.num_rows, "first": table.slice(0, 2).to_pylist()}, default=str))
    orc.write_table(table, target, compression=compression, stripe_size=65536, dictionary_key_size_threshold=0.5)


main(*sys.argv[1:])
