"""A limit on work. It counts steps, not seconds, so a study has one outcome on every machine."""

from dataclasses import dataclass


class TooHardError(Exception):
    """The work has passed its budget."""


@dataclass
class Budget:
    left: float  # in steps, of which a recent processor does about a million a second

    def spend(self, steps: float) -> None:
        self.left -= steps
        if self.left < 0:
            raise TooHardError
