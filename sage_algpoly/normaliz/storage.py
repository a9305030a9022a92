"""Writes a set of files whole, or not at all."""

import os
import secrets
import signal
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


def write_files(contents: Mapping[Path, Iterable[str]]) -> None:
    """Write each text beside its file first, and replace the files only once all are complete."""
    drafts: dict[Path, Path] = {}
    try:
        for path, pieces in contents.items():
            target = Path(os.path.realpath(path))
            if target.exists() and not target.is_file():
                raise OSError(f"{path} is not a regular file")
            drafts[target] = draft = target.with_name(f".algpoly-{secrets.token_hex(8)}")
            try:
                with open(draft, "x", encoding="ascii", newline="\n") as stream:
                    stream.writelines(pieces)
                if target.exists():
                    draft.chmod(target.stat().st_mode)
            except OSError as error:
                raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        with _uninterrupted():
            for target, draft in drafts.items():
                draft.replace(target)
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold back the signals that would leave some files new and others old."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
