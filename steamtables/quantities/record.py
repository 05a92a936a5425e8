"""The one record per quantity that feeds attributes, tables, readers, help and docs."""

from dataclasses import dataclass

UNIT_SYSTEMS = ("si", "engineering", "us", "molar")


@dataclass(frozen=True)
class Quantity:
    name: str
    symbol: str
    """What follows an underscore, up to a slash, bracket or space, is a subscript."""
    long_name: str
    unit: str
    """The SI unit, spelled so that UDUNITS and pint both read it."""
    engineering: str | None = None
    us: str | None = None
    molar: str | None = None
    group: str = ""
    digits: int = 5
    arbitrary_zero: bool = False
    """Its zero is a convention, so that values near zero deserve no more decimals."""
    implied_unit: str = ""
    """A factor that UDUNITS cannot express. Tables print it after the unit."""
    difference: bool = False
    """It is a difference, so that °C and gauge units count from zero."""
    input_rank: int = 0
    """From 1, its place among the inputs that can fix a state of water. 0 if it is not one."""
    short_names: str = ""
    """What stands for it on the command line, in any letter case. Bars part the words."""
    synonyms: str = ""
    """Its other names and symbols, as in other libraries. Bars part them."""
    loose_names: str = ""
    """Words that may as well mean something else, and get a pointer to it. Bars part them."""
    headings: str = ""
    """What heads its column in users' files, beside its name and symbol. Bars part them."""

    def unit_in(self, system: str) -> str:
        """The unit in one of `UNIT_SYSTEMS`."""
        if system == "si":
            return self.unit
        return getattr(self, system) or self.engineering or self.unit
