"""What keeps the search and the strategy from making a fact: only `proof/` may import this module."""

from dataclasses import InitVar, dataclass
from typing import ClassVar, Final


class Seal:
    pass


SEAL: Final = Seal()


@dataclass(frozen=True, eq=False)
class Proved:
    """A value that a rule has made. It can be neither changed nor copied with changes."""

    seal: InitVar[Seal]

    def __post_init__(self, seal: Seal) -> None:
        if seal is not SEAL:
            raise TypeError(f"only a proof rule can make a {type(self).__name__}")


@dataclass(frozen=True, eq=False)
class Witness(Proved):
    """What the checker needs to repeat a proof. The fields are the certificate's keys."""

    rule: ClassVar[str | None] = None
