"""What a step has to say about the data. A step returns its notes, and the study keeps them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Remark:
    """How the inputs were read or prepared. It goes on the sheet About."""

    text: str


@dataclass(frozen=True)
class Caution:
    """What a reader of the results must know about the data. It is a warning on the Summary."""

    text: str


Note = Remark | Caution
