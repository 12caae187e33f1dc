"""The unit that a name carries."""

_UNITS = {  # by the end of a name
    "c": "°C",
    "c_mpa": "K/MPa",
    "days": "days",
    "deg": "degrees",
    "hours": "hours",
    "hz": "Hz",
    "j_kg_k": "J/(kg K)",
    "kg_day": "kg/day",
    "kg_m": "kg/m",
    "kg_m3": "kg/m³",
    "kg_s": "kg/s",
    "km": "km",
    "kn": "kN",
    "m": "m",
    "m4": "m⁴",
    "m_k_w": "m K/W",
    "m_s": "m/s",
    "mg_m3": "mg/m³",
    "mm": "mm",
    "mm_yr": "mm/year",
    "mn_m2": "MN/m²",
    "moment_n_m": "N m",
    "moment_sd_n_m": "N m",
    "mpa": "MPa",
    "n_m": "N/m",
    "n_m2": "N m²",
    "pa_s": "Pa s",
    "pct": "%",
    "per_c": "1/K",
    "per_t": "per tonne",
    "price_kg": "per kg",
    "price_kwh": "per kWh",
    "price_m3_yr": "per m³ and year",
    "price_m_yr": "per m and year",
    "t": "tonnes",
    "w_k": "W/K",
    "w_m": "W/m",
    "w_m2_k": "W/(m² K)",
    "w_m_k": "W/(m K)",
    "wt_pct": "wt%",
    "years": "years",
    "years_between": "years",
    "yr": "years",
}


def unit_of(name: str) -> str:
    """The unit that a name ends in; empty if it has none.

    >>> unit_of("load_n_m"), unit_of("allowable_moment_n_m"), unit_of("days"), unit_of("seed")
    ('N/m', 'N m', 'days', '')
    """
    endings = [ending for ending in _UNITS if name.endswith(f"_{ending}")]
    if name in ("days", "years", "wt_pct", "years_between", "moment_n_m", "moment_sd_n_m"):
        endings = [name]
    return _UNITS[max(endings, key=len)] if endings else ""
