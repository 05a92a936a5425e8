"""The words that people use for units, in several languages, and the symbol that each stands for.

A symbol is spelled as files store it, which UDUNITS and pint both read where that can be done.
"""

import re
from collections.abc import Collection, Iterator
from functools import cache

from steamtables.errors import InputError
from steamtables.quantities.record import Quantity


class AmbiguousUnit(InputError):
    """A word is in use for two units of the same quantity. pint takes it for `literal`."""

    word = literal = ""
    credible = False
    """Whether someone who typed it may well have meant `literal`."""


_PREFIXES = {
    "u": "micro mikro мк",
    "m": "milli mili м 毫 ミリ",
    "c": "centi zenti с",
    "d": "deci dezi déci д",
    "h": "hecto hekto г 百 ヘクト",
    "k": "kilo quilo к 千 キロ",
    "M": "mega méga М 兆 メガ",
    "G": "giga Г",
}

# Symbol: the prefixes that it takes, and its names. A name may also be plural.
_PREFIXED = {
    "Pa": ("umhkMG", "pascal pascale Па 帕 帕斯卡 パスカル"),
    "bar": ("umcdk", "bar bare бар 巴 バール"),
    "torr": ("m", "torr торр"),
    "J": ("mkMG", "joule julio Дж 焦 焦耳"),
    "cal": ("mkMG", "calorie kalorie caloria caloría кал 卡"),
    "W": ("mkM", "watt Вт 瓦"),
    "N": ("mkM", "newton Н"),
    "g": ("mkM", "gram gramme gramm gramo г 克"),
    "mol": ("mk", "mole моль"),
    "m": ("umcdk", "meter metre mètre metro м 米"),
    "L": ("m", "liter litre litro л 升"),
}

# Symbols, or products of them, with their other spellings.
_OTHERS = {
    "K": "kelvin kelvins degK К кельвин 开尔文 ケルビン",
    "degC": "C celsius celcius centigrade centigrades centigrados centígrados centigradi Cel "
    "С цельсия 摂氏 摄氏 摄氏度 攝氏 섭씨",
    "degF": "F fahrenheit farenheit 華氏 华氏度",
    "degR": "R rankine",
    "atm": "atmosphere atmospheres atms атм 気圧",
    "at": "ат",
    "mbar": "mb mbr mbara",
    "bar": "bara",
    "psi": "psia",
    "ksi": "kpsi",
    "lbf/ft^2": "psf",
    "kgf/cm^2": "ksc kgsc",
    "kgf": "kp kilopond кгс",
    "lbf": "",
    "dyne": "dyn dynes",
    "mmHg": "",
    "cmHg": "",
    "inHg": "",
    "mmH2O": "mmca mmAq",
    "cmH2O": "",
    "meter_H2O": "mH2O mca mAq",
    "inH2O": "iwc",
    "ftH2O": "",
    "Btu": "Btus",
    "kBtu": "",
    "megaBtu": "MMBtu",
    "W h": "Wh",
    "kW h": "kWh kWhr кВтч",
    "kW s": "kWs",
    "MW h": "MWh MWhr",
    "kg": "kgs kilo kilos 公斤",
    "g": "gm gms",
    "t": "tonne tonnes te mt т 吨",
    "lb": "lbs lbm pound pounds",
    "klb": "klbs klbm",
    "mol": "gmol gmole",
    "kmol": "kgmol kgmole",
    "lb mol/g": "lbmol lbmole",
    "in": "inch inches",
    "ft": "foot feet",
    "yard": "yd yards",
    "L": "l lt ltr",
    "mL": "ml cc ccm",
    "m^3": "cbm cum",
    "ft^3": "cuft cft cf",
    "lb/ft^3": "pcf",
    "in^2": "sqin",
    "gallon": "gal gallons",
    "oil_barrel": "bbl",
    "s": "sec secs second seconds sek с сек 秒",
    "h": "hr hrs hour hours ч",
    "min": "minute minutes",
    "m/s": "mps",
    "ft/s": "fps",
    "mi/h": "mph",
    "km/h": "kph kmh",
    "Pa s": "Pas",
    "mPa s": "mPas",
    "uPa s": "uPas",
    "poise": "",
    "centipoise": "cP cps сП",
    "micropoise": "uP",
    "cSt": "centistokes centistoke сСт",
    "percent": "% pct prozent",
    "permille": "‰",
    "ppm": "",
    "1": "dimensionless none unitless fraction frac",
}
# In another letter case these are something else: dB is no pressure, and Nm³ no nanometre.
_EXACT = {
    "db": "dbar",
    "mWh": "mW h",
    "nm": "nm",
    "Nm": "N m",
    "P": "poise",
    "St": "St",
    "megabar": "megabar",
}

# Where letter case cannot tell milli from mega, these quantities have milli and the others mega.
_MILLI = {"Pa s": "mPa", "N/m": "mN mJ", "W/(m K)": "mW mJ mcal"}

_IMPERIAL = ("Btu", "kBtu", "megaBtu", "lb", "lbf", "ft", "in", "gallon", "yard")
# A word; what people also mean by it; what pint reads; and the symbols that settle it.
_AMBIGUOUS = (
    ("Mbars?|Mb", "mbar", "megabar", ()),
    ("MG", "mg", "Mg", ()),
    ("(?i:mbtu)", "kBtu", "MMBtu", ()),
    ("(?i:mlbs?)", "klb", "megapound", ()),
    ("(?i:atu)", "at gauge", "at vacuum", ()),
    ("(?i:tons?)", "tonne", "short_ton", _IMPERIAL),
    ("gr", "g", "grain", _IMPERIAL),
    ("gcal", "Gcal", "cal", ("t",)),
    ("Cal", "kcal", "cal", ("g", "mol", "cm")),
    ("M[Ll]", "mL", "megalitre", ("g", "mol", "mmol")),
)
# Beside kg or t, these are likelier a slip for mega.
_TOO_SMALL = {"mJ": ("MJ", "millijoule"), "mcal": ("Mcal", "millicalorie")}
MISCASED = {"Mbar": "mbar", "mJ": "MJ", "ML": "mL", "Ml": "mL"}
"""What these mean in a heading. Nobody logs megabars, but a spreadsheet capitalises a word."""
_WELL_FORMED = ("Mbar", "MBtu", "MBTU", "ML", "Ml", *_TOO_SMALL)

_DEGREE = (
    r"(?:°|[\ufffd?](?=[CF]\b)|\^?(?-i:o(?=\s?[CFKRС]\b))|(?<!\w)o(?=[cf]\)?$)|^['*](?=[CF]$)"
    r"|deg(?:rees?|s|rés?)?|gra(?:d(?:os?|i|en|er)?|us?)|град(?:ус(?:ов|ы)?)?)"
)
_SCALE = r"[CFKRСК]|cel[sc]ius|cent[ií]grad\w*|fah?renheit|kelvins?|rankine|цельсия"
_LENGTH = r'(?<![^\W\d])(mm|cm|m|in|ft|мм|см|м|inch(?:es)?|feet|(?:milli|centi)?met(?:er|re)s?|")'
_OF = r"[ .-]*(?:(?:of|de|di) )?"
_MERCURY = r"(?:hg|mercury|mercure|mercurio|qs|рт[ .]*ст\.?)"
_WATER = r"(?:h2o|h20|water(?: column)?|w\.? ?[cs]\.?|c\.?e\.?|вод[ .]*ст\.?)"
_END = r"(?![^\W\d])"


def _head(match: re.Match[str], liquid: str) -> str:
    length = "in" if match[1] == '"' else symbol_of(match[1])
    return f"{length}{liquid}"


@cache
def _phrases() -> list[tuple[re.Pattern[str], object]]:
    rules: list[tuple[str, object]] = [
        (r"^(?:-+|\[-\]|0 ?(?:-|\.\.+|to) ?1)$", "1"),
        (r"^(?:wt|mass)[ .-]*%$|^% ?(?:wt|mass|w/w)$|^per cent$", "%"),
        ("_", " "),
        (r"\[([^][]+)\]", r"(\1)"),
        (rf"\b(?:{_DEGREE} ?)?([CF])[ -]?(?:°|deg(?:rees?|s)?\.?)$", r"\1"),
        (rf"{_DEGREE}[ .-]*({_SCALE}){_END}", r" \1"),
        (r"\b(micro|milli|centi|deci|hecto|kilo|mega|giga)[ -](?=[^\W\d]{3})", r"\1"),
        (rf"{_LENGTH}{_OF}{_MERCURY}{_END}", lambda m: _head(m, "Hg")),
        (rf"{_LENGTH}{_OF}{_WATER}{_END}", lambda m: _head(m, "H2O")),
        (r"毫米汞柱", "mmHg"),
        (r"\b(?:kg|kilograms?)[ .-](?:f|force)(?=\s*/| per )", "kgf"),
        (r"\b(?:lbs?|pounds?)[ -]force\b", "lbf"),
        (r"(?<=[/(])(lb|kg|g)[ .]mole?\b|\b(lb|kg|g) ?-mole?\b", r"\1\2mol"),
        (r"\blb m\b(?![\^\d-])", "lb"),
        (r"^mbtu/mlbs?\b", "Btu/lb"),  # Whichever M means.
        (r"\bmetric tons?\b", "t"),
        (r"\bp\.s\.i\b\.?", "psi"),
        (r"\bbritish thermal units?\b", "Btu"),
        (r"(?:^| )(?:per|pro|par|por) ", "/"),
        (r"\b(?:square |sq[ .]+)([^\W\d]+)", r"\1^2"),
        (r"\b(?:cubic |cu[ .]+)([^\W\d]+)", r"\1^3"),
        (r" squared\b", "^2"),
        (r" cubed\b", "^3"),
    ]
    return [(re.compile(pattern, re.IGNORECASE), result) for pattern, result in rules]


def in_single_words(text: str) -> str:
    """Make one word of each phrase, such as "degrees Celsius" or "inches of mercury"."""
    for pattern, result in _phrases():
        text = pattern.sub(result, text)  # type: ignore[call-overload]
    return text.strip()


def spellings() -> Iterator[tuple[str, str]]:
    """Each spelling, with the symbols that it stands for."""
    for symbol, (prefixes, listed) in _PREFIXED.items():
        for prefix in ("", *prefixes):
            yield prefix + symbol, prefix + symbol
            for start in _PREFIXES[prefix].split() if prefix else [""]:
                for name in listed.split():
                    if not start or (start[0] < "z") == (name[0] < "z"):
                        yield start + name, prefix + symbol
                        yield f"{start}{name}s", prefix + symbol
        yield from ((f"{prefix}bars", f"{prefix}bar") for prefix in "md")
    for symbols, listed in _OTHERS.items():
        yield from ((word, symbols) for word in (symbols, *listed.split()))
    # Denominators that are typed without a space: kJ/kgK, Btu/lbF, W/mK.
    for amount in ("kg", "g", "mol", "kmol", "lb", "lbm", "m"):
        for letter, degree in zip("KCFR", ("K", "degC", "degF", "degR"), strict=True):
            yield amount + letter, f"{amount.replace('lbm', 'lb')} {degree}"


@cache
def _vocabulary() -> tuple[dict[str, str], dict[str, list[str]]]:
    """The symbols by spelling, and by spelling in lower case."""
    exact: dict[str, str] = {}
    folded: dict[str, list[str]] = {}
    for word, symbols in spellings():
        exact.setdefault(word, symbols)
        # Of two that differ in more than a prefix, the first counts: LBF is a force.
        known = folded.setdefault(word.lower(), [symbols])
        if symbols not in known and symbols.lower() == known[0].lower():
            known.append(symbols)
    return exact | _EXACT, folded


def symbol_of(word: str, quantity: Quantity | None = None, shouted: bool = False) -> str | None:
    """The symbols for a word in any letter case. In a `shouted` text, capitals say nothing."""
    exact, folded = _vocabulary()
    unit = quantity.unit if quantity else ""
    if quantity and unit == "K" and word.lower() == "mk" and (word != "MK" or quantity.difference):
        return "mK"
    twins = folded.get(word.lower(), [])
    if word in exact and not (shouted and len(twins) > 1):
        return exact[word]
    if len(twins) > 1:
        milli, mega = sorted(twins, reverse=True)
        return milli if milli in _MILLI.get(unit, "").split() or milli == "mg" else mega
    return twins[0] if twins else None


def exact_symbol_of(word: str) -> str | None:
    return _vocabulary()[0].get(word)


def refuse_ambiguous(words: Collection[str], symbols: Collection[str], quantity: Quantity) -> None:
    """Refuse what is in use for two units, unless the rest of the unit shows which is meant."""
    if quantity.unit == "Pa" and list(words) == ["mPa"]:
        raise AmbiguousUnit(
            "'mPa' is the millipascal. Did you mean 'MPa'? For small pressures use 'Pa'."
        )
    for word in words:
        meanings = [
            (other, literal)
            for pattern, other, literal, settling in _AMBIGUOUS
            if re.fullmatch(pattern, word) and not set(settling) & set(symbols)
        ]
        if word in _TOO_SMALL and quantity.unit == "J/kg" and {"kg", "t"} & set(symbols):
            meanings.append(_TOO_SMALL[word])
        for other, literal in meanings:
            error = AmbiguousUnit(f"{word!r} can mean two units. Write {other!r} or {literal!r}.")
            error.word, error.literal = word, literal
            # Watt hours go with either ton; joules and metres hardly with the short one.
            error.credible = word in _WELL_FORMED or (word == "ton" and "W" in "".join(symbols))
            raise error
