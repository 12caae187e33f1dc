"""The one table of units, for readers, parameters and reports. It imports no numerics."""

from dataclasses import dataclass

_PSI_MPA = 0.006894757293168361


@dataclass(frozen=True)
class Unit:
    symbol: str
    dimension: str
    size: float  # in mm, MPa, per cent, hours or kelvin


_SPELLINGS = {
    Unit("mm", "length", 1): "mm millimeter millimeters millimetre millimetres мм 毫米",
    Unit("cm", "length", 10): "cm centimeters centimetres см",
    Unit("µm", "length", 1e-3): "μm um micron microns мкм",
    Unit("dm", "length", 100): "dm дм",
    Unit("yd", "length", 914.4): "yd yds yard yards",
    Unit("m", "length", 1e3): "m meter meters metre metres mètres metros м 米",
    Unit("km", "length", 1e6): "km kilometer kilometers kilometre kilometres км",
    Unit("mil", "length", 0.0254): "mil mils thou",
    Unit(
        "in", "length", 25.4
    ): 'in ins inch inches " zoll pouce pouces pulg pulgada pulgadas pol polegada polegadas дюйм дюймы',
    Unit("ft", "length", 304.8): "ft feet foot ' fuss pieds pies pés фут футы",
    Unit("mi", "length", 1_609_344): "mi mile miles",
    Unit("%", "share", 1): "%",
    Unit("fraction", "share", 100): "fraction",
    Unit("MPa", "pressure", 1): "mpa mpag n/mm2 n/mm² мпа",
    Unit("kPa", "pressure", 1e-3): "kpa kpag",
    Unit("bar", "pressure", 0.1): "bar barg бар",
    Unit("kgf/cm²", "pressure", 0.0980665): "kgf/cm² kgf/cm2 kg/cm² kg/cm2 кгс/см² кгс/см2",
    Unit("psi", "pressure", _PSI_MPA): "psi psig",
    Unit("ksi", "pressure", 1e3 * _PSI_MPA): "ksi",
    Unit("°C", "temperature", 1): "°c ºc ℃ c degc degreec degreesc celsius",
    Unit("°F", "temperature", 1 / 1.8): "°f ºf ℉ f degf degreef degreesf fahrenheit",
    Unit("K", "temperature", 1): "k kelvin",
    Unit("h", "clock", 1): "h hr hrs hour hours uhr std heures horas ч час часы",
    Unit("hh:mm", "clock", 1): "hh:mm hhmm hmm hh,mm h,mm hh:mm:ss",
    Unit("decimal h", "clock", 1): "decimalh decimalhours",
    Unit("°", "clock", 1 / 30): "° deg degree degrees grad degrés grados graus град",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
