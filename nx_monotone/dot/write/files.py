"""Write text as UTF-8, without ever leaving half a file."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import os
import re
import secrets
import shutil
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, mtime=0),
    ".gzip": partial(gzip.compress, mtime=0),
    ".bz2": bz2.compress,
}
"""The suffixes by which networkx compresses."""


def write_text(destination: object, text: str) -> None:
    if isinstance(destination, str | os.PathLike):
        path = Path(destination)
        _write_path(path, _COMPRESSORS.get(path.suffix, bytes)(text.encode()))
    elif hasattr(destination, "write"):
        _write_stream(destination, text)
    else:
        kind = type(destination).__name__
        raise TypeError(f"path must be a str, a Path or an open file, not {kind}")


def _write_stream(stream: Any, text: str) -> None:
    encoding = getattr(stream, "encoding", None)
    if (
        encoding
        and hasattr(stream, "buffer")
        and codecs.lookup(encoding).name != "utf-8"
    ):
        stream.flush()
        stream.buffer.write(text.encode())
    elif isinstance(stream, io.TextIOBase):
        stream.write(text)
    else:
        try:
            stream.write(text.encode())
        except TypeError:  # A wrapper round a text file.
            stream.write(text)


def _write_path(path: Path, content: bytes) -> None:
    descriptor = _descriptor(path) if path.exists() else None
    if descriptor and descriptor.parent.parent.name in ("dev", str(os.getpid())):
        # Opening it anew would lose the place that earlier output has reached.
        for stream in sys.stdout, sys.stderr:
            if stream is not None and not stream.closed:
                stream.flush()
        with open(int(descriptor.name), "wb", closefd=False) as file:
            file.write(content)
    elif descriptor or (path.exists() and not path.is_file()):  # A pipe or a device.
        with path.open("ab") as file:
            file.write(content)
    else:
        _replace(path, content)


def _descriptor(path: Path) -> Path | None:
    """The open file that a path such as /dev/stdout stands for, if any."""
    while True:
        path = path.parent.resolve() / path.name
        if re.fullmatch(r"(/dev|/proc/\d+(/task/\d+)?)/fd/\d+", str(path)):
            return path
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()


def _replace(path: Path, content: bytes) -> None:
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        if target.exists():
            target.open("ab").close()  # Renaming would ignore a read-only file.
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
        draft.replace(target)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        if draft.exists():
            draft.unlink()
