"""Keeping hydrate out of a wet gas line in the cold, with insulation, heat tracing and methanol.

`plan_protection` answers; the rest are its steps. The risk matrix and the heat balance are those of Herath (2016). The
limit state is the direct one of `hydrate_point`.
"""

from piperel.assess.winterization.costs import Prices, cheapest_mixes
from piperel.assess.winterization.line import Line
from piperel.assess.winterization.load import DesignLoad, design_load
from piperel.assess.winterization.plan import DesignBasis, ProtectionPlan, plan_protection
from piperel.assess.winterization.risk import CONSEQUENCES, LIKELIHOODS, RISK_MATRIX, risk_level

__all__ = [
    "CONSEQUENCES",
    "LIKELIHOODS",
    "RISK_MATRIX",
    "DesignBasis",
    "DesignLoad",
    "Line",
    "Prices",
    "ProtectionPlan",
    "cheapest_mixes",
    "design_load",
    "plan_protection",
    "risk_level",
]
