"""Write text as UTF-8, without ever leaving half a file."""

from __future__ import annotations

import codecs
import io
import os
import secrets
import shutil
from pathlib import Path
from typing import IO, Any, TypeAlias

Destination: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]


def write_text(destination: Destination, text: str) -> None:
    if isinstance(destination, str | os.PathLike):
        _write_path(Path(destination), text.encode())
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
    if path.exists() and not path.is_file():  # A pipe or a device.
        path.write_bytes(content)
        return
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
