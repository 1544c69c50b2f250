"""The closed list of units. Factors are exact by definition, and tested against Pint."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ...compute.water import UNIT_WEIGHT
from ...language.letters import fold

INCH, FOOT, POUND, GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665


@dataclass(frozen=True, eq=False)
class Unit:
    name: str  # as sheets spell it
    factor: float
    aliases: str = ""  # separated by |
    offset: float = 0.0

    @property
    def symbol(self) -> str:
        special = {"degC": "°C", "degF": "°F", "deg": "°", "um": "µm"}
        plain = self.name.replace("H2O", "H₂O")
        return special.get(self.name) or plain.replace("2", "²").replace("3", "³")

    @property
    def spellings(self) -> list[str]:
        return [self.name, *filter(None, self.aliases.split("|"))]

    def to_si(self, value: float) -> float:
        return (value + self.offset) * self.factor

    def from_si(self, value: float) -> float:
        return value / self.factor - self.offset


@lru_cache(maxsize=1024)
def _key(spelling: str) -> str:
    return fold(spelling.replace("º", "°").replace("˚", "°")).translate(_IGNORED)


_IGNORED = str.maketrans("", "", " ^.")


@dataclass(eq=False)
class Dimension:
    noun: StrOrPromise
    units: tuple[Unit, ...]
    by_name: dict[str, Unit] = field(init=False)
    _by_key: dict[str, Unit] = field(init=False)

    def __post_init__(self) -> None:
        self.by_name = {unit.name: unit for unit in self.units}
        self._by_key = {_key(each): unit for unit in self.units for each in unit.spellings}

    def find(self, spelling: str) -> Unit | None:
        if spelling == "mPa":  # a thousand million times less than the MPa it would fold to
            return None
        return self._by_key.get(_key(spelling))


def _power(length: Unit, power: int, aliases: str = "") -> Unit:
    persian = {2: "مربع", 3: "مکعب"}[power]
    spellings = [each + (str(power) if each.isascii() else persian) for each in length.spellings]
    return Unit(spellings[0], length.factor**power, "|".join([*spellings[1:], aliases]))


def _per(above: Dimension, below: Dimension, name: str, aliases: str = "") -> Unit:
    top_name, bottom_name = name.split("/")
    top, bottom = above.by_name[top_name], below.by_name[bottom_name]
    spellings = [
        upper + bar + lower
        for upper in top.spellings
        for lower in bottom.spellings
        if upper.isascii() == lower.isascii()
        for bar in (("/",) if upper.isascii() else ("/", "بر", "در"))
    ]
    return Unit(name, top.factor / bottom.factor, "|".join([*spellings, aliases]))


_MM = Unit("mm", 1e-3, "millimetre|millimetres|millimeter|millimeters|میلی‌متر")
_CM = Unit("cm", 1e-2, "centimetre|centimetres|centimeter|centimeters|سانتی‌متر|سانت")
_M = Unit("m", 1.0, "metre|metres|meter|meters|متر")
_IN = Unit("in", INCH, 'inch|inches|"|″|اینچ')
_FT = Unit("ft", FOOT, "foot|feet|'|′|فوت")

LENGTH = Dimension(_("length"), (_MM, _CM, _M, _IN, _FT, Unit("um", 1e-6, "µm|micron|میکرون")))
AREA = Dimension(_("area"), tuple(_power(unit, 2) for unit in (_MM, _CM, _M, _IN, _FT)))
VOLUME = Dimension(
    _("volume"),
    (
        _power(_CM, 3, "cc|سی‌سی"),
        Unit("mL", 1e-6, "millilitre|millilitres|milliliter|milliliters|میلی‌لیتر"),
        Unit("L", 1e-3, "lit|ltr|litre|litres|liter|liters|dm3|لیتر"),
        _power(_M, 3),
        _power(_MM, 3, "µL|uL|microlitre|microlitres|میکرولیتر"),
        *(_power(unit, 3) for unit in (_IN, _FT)),
        Unit("US gal", 231 * INCH**3, "gal US|gal (US)|US gallon|US gallons|گالن آمریکایی"),
        Unit(
            "imp gal",
            4.54609e-3,
            "gal imp|gal (imp)|UK gal|gal UK|gal (UK)|imperial gal|imperial gallon"
            "|imperial gallons|گالن انگلیسی",
        ),
    ),
)
TIME = Dimension(
    _("time"),
    (
        Unit("s", 1.0, "sec|secs|second|seconds|ثانیه"),
        Unit("min", 60.0, "mins|minute|minutes|دقیقه"),
        Unit("h", 3600.0, "hr|hrs|hour|hours|ساعت"),
        Unit("day", 86400.0, "d|days|روز"),
    ),
)
MASS = Dimension(
    _("mass"),
    (
        Unit("g", 1e-3, "gr|gram|grams|گرم"),
        Unit("kg", 1.0, "kilogram|kilograms|کیلوگرم"),
        Unit("lb", POUND, "lbs|پوند"),
    ),
)
DENSITY = Dimension(
    _("density"),
    (
        _per(MASS, VOLUME, "g/cm3", "g/mL"),
        _per(MASS, VOLUME, "kg/m3"),
        Unit("Mg/m3", 1000.0, "t/m3|تن بر مترمکعب"),
        _per(MASS, VOLUME, "lb/ft3", "pcf"),
    ),
)
PRESSURE = Dimension(
    _("pressure"),
    (
        Unit("kPa", 1e3, "kN/m2|کیلوپاسکال"),
        Unit("bar", 1e5, "bars|بار"),
        Unit("MPa", 1e6, "مگاپاسکال"),
        Unit("Pa", 1.0, "N/m2|پاسکال"),
        Unit("mbar", 100.0, "میلی‌بار"),
        Unit("atm", 101325.0, "اتمسفر|آتمسفر"),
        Unit("psi", POUND * GRAVITY / INCH**2, "پی‌اس‌آی"),
        Unit("kgf/cm2", GRAVITY * 1e4, "kg/cm2|کیلوگرم بر سانتی‌مترمربع"),
        Unit("mH2O", UNIT_WEIGHT, "متر آب"),
    ),
)
MERCURY = 13595.1 * GRAVITY  # Pa for each metre of its column, by convention
VACUUM = Dimension(
    PRESSURE.noun,
    (
        Unit("cmHg", MERCURY / 100, "سانتی‌متر جیوه"),
        Unit("mmHg", MERCURY / 1000, "میلی‌متر جیوه"),
        Unit("inHg", MERCURY * INCH, "اینچ جیوه"),
        *(PRESSURE.by_name[name] for name in ("kPa", "bar", "mbar", "psi")),
    ),
)
TEMPERATURE = Dimension(
    _("temperature"),
    (
        Unit("degC", 1.0, "°C|C|celsius|سانتی‌گراد|درجه سانتی‌گراد|سلسیوس|درجه سلسیوس"),
        Unit("degF", 5 / 9, "°F|F|fahrenheit|فارنهایت|درجه فارنهایت", offset=-32.0),
        Unit("K", 1.0, "kelvin|کلوین", offset=-273.15),
    ),
)
# A difference of temperature, which takes no offset.
TEMPERATURE_STEP = Dimension(
    TEMPERATURE.noun, tuple(replace(unit, offset=0.0) for unit in TEMPERATURE.units)
)
ANGLE = Dimension(_("angle"), (Unit("deg", 1.0, "°|degree|degrees|درجه"),))
FLOW = Dimension(
    _("flow"),
    tuple(
        _per(VOLUME, TIME, name)
        for name in (
            *("L/min", "L/s", "L/h", "m3/s", "m3/min", "m3/h", "m3/day", "cm3/s", "mL/s"),
            *("mL/min", "ft3/s", "ft3/min", "ft3/day", "US gal/min", "imp gal/min"),
            *("cm3/min", "cm3/h"),
        )
    ),
)
VELOCITY = Dimension(
    _("velocity"),
    tuple(_per(LENGTH, TIME, name) for name in ("cm/s", "m/s", "mm/s", "m/day", "ft/day")),
)
TRANSMISSIVITY = Dimension(
    _("transmissivity"), tuple(_per(AREA, TIME, name) for name in ("m2/s", "m2/day", "cm2/s"))
)
CONSOLIDATION = Dimension(
    _("coefficient of consolidation"),
    (
        Unit("m2/year", 1 / (365.25 * 86400), "m2/yr|m2/y|m2/a|مترمربع بر سال"),
        *TRANSMISSIVITY.units,
        *(_per(AREA, TIME, name) for name in ("cm2/min", "mm2/s", "mm2/min")),
    ),
)
COMPRESSIBILITY = Dimension(
    _("compressibility"),
    (
        Unit("m2/MN", 1e-6, "MPa-1|مترمربع بر مگانیوتن"),
        Unit("m2/kN", 1e-3, "kPa-1|مترمربع بر کیلونیوتن"),
        Unit("cm2/kgf", 1e-4 / GRAVITY, "cm2/kg|سانتی‌مترمربع بر کیلوگرم"),
    ),
)
LINE_LOAD = Dimension(_("force per metre"), (Unit("kN/m", 1e3),))
WEIGHT_DENSITY = Dimension(
    _("unit weight"),
    (
        Unit("kN/m3", 1e3, "کیلونیوتن بر مترمکعب"),
        Unit("N/m3", 1.0, "نیوتن بر مترمکعب"),
        Unit("tf/m3", GRAVITY * 1e3, "gf/cm3"),
        Unit("lbf/ft3", POUND * GRAVITY / FOOT**3),
    ),
)

DIMENSIONS = (
    *(LENGTH, AREA, VOLUME, TIME, MASS, DENSITY),
    *(PRESSURE, TEMPERATURE, ANGLE, FLOW, VELOCITY, TRANSMISSIVITY),
    *(CONSOLIDATION, COMPRESSIBILITY, LINE_LOAD, WEIGHT_DENSITY, VACUUM),
)
UNITS = {unit.name: unit for dimension in DIMENSIONS for unit in dimension.units}
