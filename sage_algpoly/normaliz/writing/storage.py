"""Writes a set of files whole, or not at all."""

import os
import secrets
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...engine.kernels.signals import HeldSignals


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
        with HeldSignals():  # or some files could be new, and others old
            for target, draft in drafts.items():
                draft.replace(target)
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
