"""For each chapter, a case that is not the default and one that is refused. A new chapter needs an entry."""

import pkgutil
import re
from pathlib import Path
from typing import NamedTuple

DATA = Path(__file__).parent / "data"


class Cases(NamedTuple):
    changed: dict  # as typed after -p; it should raise warnings, since they are what crowds a report
    refused: dict
    refusal: str  # words of the message, besides the parameter's name


CASES = {
    "distributions": Cases(
        {"data": DATA / "spans.csv", "column": "length_m", "return_period": 5000, "limit": 60},
        {"return_period": 1},
        "at least 2",
    ),
    "sampling": Cases({"wall_mm": 11}, {"samples": 10}, "at least 1000"),
    "form": Cases({"wall_mm": 10, "correlation": 0.5}, {"target_pf": 0.7}, "below 0.5"),
    "rare_events": Cases({"depth_mm": 3.5, "samples": 100}, {"model_cov": 16}, "at most 1"),
    "updating": Cases({"depth_mm": 6, "test_pressure_mpa": 12}, {"depth_mm": 12}, "below 9.5"),
    "lifetime": Cases({"pressure_mpa": 4, "depth_mm": 5, "years": 8}, {"defects": 0}, "above 0"),
    "decisions": Cases({"diameter_mm": 914, "pressure_mpa": 4}, {"target_pf": 0.7}, "below 0.5"),
    "surrogates": Cases({"diameter_mm": 323.9, "span_m": 40}, {"max_calls": 3}, "at least 10"),
    "corrosion": Cases(
        {"method": "b31g", "depth_mm": "0.5,6", "pressure_mpa": 6, "temperature_c": 230, "days": 900},
        {"depth_mm": 12},
        "at most wall_mm (10)",
    ),
    "inspection": Cases({"method": "b31g", "years": 3, "pressure_mpa": 8}, {"target_pf": 1}, "below 1"),
    "growth": Cases(
        {"years_between": 5, "method": "b31g", "plan_years": 6}, {"years_between": 0}, "at least 0.05"
    ),
    "free_span": Cases({"survey": DATA / "spans.csv"}, {"span_sd_m": -1}, "-1"),
    "span_fatigue": Cases(
        {"survey": DATA / "spans.csv", "wave_m_s": 0.3, "temperature_change_c": 20}, {"gap_m": -1}, "-1"
    ),
    "wall_sizing": Cases(
        {"diameter_mm": 100, "pressure_mpa": 60, "check_wall_mm": 8, "tests": 30},
        {"section_reliability": 1},
        "below 1",
    ),
    "hydrate_profile": Cases({"flow_kg_s": 85, "samples": 2000}, {"flow_kg_s": 300}, "cannot carry"),
    "hydrate_paths": Cases({"temperature_c": 0, "pressure_mpa": 35}, {"methanol_wt_pct": 70}, "70"),
    "winterization": Cases({"operating_temperature_c": 18, "insulation_mm": 25}, {"severity": 11}, "11"),
    "development_length": Cases(
        {"liquid_viscosity_pa_s": 0.5, "solid_fraction": 0.65}, {"void_fraction": 1}, "below 1"
    ),
}


def case_classes(chapter):
    """Those that declare its parameters."""
    (paths,) = re.findall(r'(?m)^# %%.* cases="(.+?)"', chapter.source.read_text("utf-8"))
    return [pkgutil.resolve_name(path) for path in paths.split()]


def as_pairs(parameters):
    return [(name, str(value)) for name, value in parameters.items()]
