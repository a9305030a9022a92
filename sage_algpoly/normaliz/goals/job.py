"""What every goal is given."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..findings import Findings
from ..hull import Hull
from ..reading.parser import InputFile


@dataclass
class Job:
    file: InputFile
    hull: Hull
    words: Set[str]  # the goals that were asked for, the switches, and the suffixes of files
    findings: Findings = field(default_factory=Findings)
    #: once a group is known, how its generators permute the generators and the support hyperplanes
    actions: tuple[NDArray[np.int64], NDArray[np.int64]] | None = None

    def parameter(self, word: str) -> int | None:
        value = self.file.parameters.get(word, -1)
        return None if value < 0 else value
