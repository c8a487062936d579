"""Write text to a path or an open file, as UTF-8 and without losing any of it.

A regular file is replaced atomically where its folder allows that.
"""

from __future__ import annotations

import bz2
import codecs
import errno
import gzip
import io
import os
import re
import secrets
import shutil
import stat
import sys
from pathlib import Path
from typing import Any

_CANNOT_REPLACE = errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY
"""With these errors, a folder or a mount forbids replacing a file that can be written.
"""


def write_text(destination: object, text: str) -> None:
    if isinstance(destination, str | os.PathLike):
        _write_path(os.fsdecode(destination), text.encode())
    elif hasattr(destination, "write"):
        _write_stream(destination, text)
    else:
        kind = type(destination).__name__
        raise TypeError(f"path must be a str, a Path or an open file, not {kind}")


def _write_stream(stream: Any, text: str) -> None:
    """Write UTF-8 to a binary or a text stream, whatever its own encoding."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    buffer = getattr(stream, "buffer", None)
    # A text stream ignores it if the unbuffered file beneath takes only part of a text.
    is_raw = isinstance(buffer, io.RawIOBase)
    if buffer is not None and (is_raw or codecs.lookup(encoding).name != "utf-8"):
        stream.flush()
        stream = buffer
    if isinstance(stream, io.TextIOBase):
        stream.write(text)
        return
    try:
        _write_all(stream, text.encode())
    except TypeError:  # It is a wrapper around a text file.
        stream.write(text)


def _write_all(stream: Any, content: bytes) -> None:
    """Write until all is written, since an unbuffered file may take only a part."""
    while content:
        count = stream.write(content)
        if type(count) is not int and not isinstance(stream, io.RawIOBase):
            return  # This object does not say how much it took.
        if not count:
            raise BlockingIOError(errno.EAGAIN, "the file took only part of the text")
        content = content[count:]


def _write_path(name: str, content: bytes) -> None:
    """Write to a path, compressed as networkx does it if the suffix asks for that."""
    path = Path(name)
    if path.suffix in (".gz", ".gzip"):
        content = gzip.compress(content, mtime=0)
    elif path.suffix == ".bz2":
        content = bz2.compress(content)

    # The name itself is looked up, since a Path drops a final slash.
    try:
        is_regular = stat.S_ISREG(os.stat(name).st_mode)
    except FileNotFoundError:
        if os.path.basename(name) in ("", "."):
            raise
        _replace_file(path, content)
        return
    descriptor = _descriptor_path(path)
    if descriptor and descriptor.parent.parent.name in ("dev", str(os.getpid())):
        # It is /dev/fd/N or /proc/OUR_PID/fd/N, so this process has the file open.
        # Reopening it would lose the current offset.
        for stream in sys.stdout, sys.stderr:
            if stream is not None and not stream.closed:
                stream.flush()
        with open(int(descriptor.name), "wb", closefd=False) as file:
            file.write(content)
    elif descriptor or not is_regular:
        # A pipe, a device or another process's open file cannot be replaced.
        with path.open("ab") as file:
            file.write(content)
    else:
        path.open("ab").close()  # Renaming would ignore a read-only file.
        try:
            _replace_file(path, content)
        except OSError as error:
            if error.errno not in _CANNOT_REPLACE:
                raise
            path.write_bytes(content)


def _descriptor_path(path: Path) -> Path | None:
    """Return the file descriptor's path that a link such as /dev/stdout leads to."""
    while True:
        path = path.parent.resolve() / path.name
        if re.fullmatch(r"(/dev|/proc/\d+(/task/\d+)?)/fd/\d+", str(path)):
            return path
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()


def _replace_file(path: Path, content: bytes) -> None:
    """Write a temporary file and rename it, so that a failure changes nothing."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            if target.exists():
                shutil.copymode(target, temporary)
            file.write(content)
        temporary.replace(target)
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        if temporary.exists():
            temporary.unlink()
