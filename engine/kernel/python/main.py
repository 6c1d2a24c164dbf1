"""Runs a note's Python paragraphs. Its arguments are the text marker, a cache folder, and IPython's pin."""

from __future__ import annotations

import importlib
import os
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from gondola_driver.channel import Channel

CLIENT_MODULES = ["pyspark", "grpc", "grpc_status", "pandas", "pyarrow"]


def provide_ipython(channel: Channel, cache: Path, pin: str) -> None:
    """An environment that the user named is left as it is, so an IPython that it lacks goes in the cache."""
    if find_spec("IPython"):
        return
    folder = cache / f"ipython-{sys.implementation.cache_tag}"
    if not folder.exists():
        channel.send({"type": "progress", "text": "Installing IPython, which runs Python paragraphs"})
        cache.mkdir(parents=True, exist_ok=True)
        draft = tempfile.mkdtemp(dir=cache)
        try:
            command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-input", "--target", draft, pin]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            if done.returncode != 0:
                raise RuntimeError(f"It has no IPython, and pip could not fetch it. Install ipython.\n{done.stderr}")
            os.rename(draft, folder)
        except OSError:
            # Another note may have installed it meanwhile.
            if not folder.exists():
                raise
        finally:
            shutil.rmtree(draft, ignore_errors=True)
    sys.path.append(str(folder))
    importlib.invalidate_caches()


def main() -> None:
    marker, cache, ipython_pin = sys.argv[1:]
    del sys.argv[1:]
    channel = Channel(marker)
    missing = [name for name in CLIENT_MODULES if not find_spec(name)]
    if missing:
        channel.send({"type": "unfit", "missing": missing})
        return
    try:
        provide_ipython(channel, Path(cache), ipython_pin)
        from gondola_driver.driver import Driver

        driver = Driver(channel, Path(cache))
    except Exception as error:
        channel.send({"type": "unfit", "reason": f"{type(error).__name__}: {error}"})
        return
    # Only now, so that a user's random.py cannot take the place of a module that the driver needs.
    sys.path[0] = ""
    driver.serve()


if __name__ == "__main__":
    main()
