# %% [markdown]
# # Decisions: how safe is safe enough?
#
# ## The question
#
# We can now compute a probability of failure. But no wall makes it 0, and each further millimetre of steel costs
# money that could do good elsewhere. Somebody must say where to stop. The earlier primers took a target as given.
# This one asks where it comes from, how it gets into a design code, and when it pays to find out more before acting.
#
# You will learn:
#
# - what risk is, and how it leads to a wall of least cost;
# - the three sources of a target probability;
# - how the factors of a design code are calibrated to a target;
# - how to put a price on an inspection before its result is known.
#
# You need the primers on [FORM](form.ipynb) and on [updating](updating.ipynb).

# %%
from typing import Optional

import numpy as np
from scipy import optimize, stats

from piperel import reliability, report
from piperel.assess import decisions, primers
from piperel.report import sci
from piperel_book.decisions import answer, figures

report.setup()

# %% [markdown]
# ## Parameters
#
# There are two cases, both made up: the wall of a new line, and a suspected defect in an old one. Prices may be in
# any one currency.

# %% tags=["parameters"] cases="piperel.assess.primers.DecisionCase"
# fmt: off
diameter_mm: float = 610.0  # outside diameter [mm OD; above 0]
strength_mpa: float = 450.0  # mean yield strength [MPa; above 0]
strength_sd_mpa: float = 25.0  # standard deviation of the yield strength [MPa; above 0]
pressure_mpa: float = 7.0  # mean of the annual maximum pressure [MPa gauge; above 0]
pressure_sd_mpa: float = 0.35  # standard deviation of the annual maximum pressure [MPa difference; above 0]
wall_cov: float = 0.03  # coefficient of variation of the wall thickness [above 0, at most 0.1]
target_pf: float = 1e-06  # maximum annual probability of failure per km [at least 1e-10, below 0.5]
steel_price_per_t: float = 1500.0  # price of the pipe, laid [per tonne; above 0]
failure_price: float = 20_000_000.0  # total cost of one failure [above 0]

# Less often changed
discount_rate: float = 0.03  # annual discount rate of future costs [at least 0, at most 1]
years: int = 50  # service life [years; at least 1, at most 1,000]
defect_probability: float = 0.01  # probability of the suspected defect, which fails if left [at least 0, at most 1]
repair_price: float = 150_000.0  # cost of repairing the suspected defect [at least 0]
inspection_price: float = 30_000.0  # cost of inspecting the suspected defect first [at least 0]
detection_probability: float = 0.9  # probability of an alarm if the defect is there [at least 0, at most 1]
false_alarm_probability: float = 0.1  # probability of an alarm if there is no defect [at least 0, at most 1]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.DecisionCase.from_parameters(globals())
for notice in case.review():
    report.warning(notice)

# %% [markdown]
# ## Risk
#
# A leak of water in a desert and a burst of gas beside a school may be equally probable, and they are not equally
# bad. Put all that a failure costs into one **consequence** $C$: repair, lost product, damage and harm. The **risk**
# is the mean loss, which is probability times consequence:
#
# $$\text{risk} = p_f\,C. \tag{1}$$
#
# An owner of many lines pays about this much in the long run. So a sensible rule is to take the act with the least
# **expected cost**, which is its price plus its risk. [Benjamin and Cornell](../book/references.md#benjamin) develop
# this **decision theory** for engineers, with its limits: an owner whom one failure would ruin should pay more than
# $p_f\,C$ to avoid it.
#
# Steel is paid for today, and a failure some years from now. Money that is not needed until later can earn interest
# meanwhile, at a rate $r$. So a cost in year $n$ counts today as that cost over $(1 + r)^n$. This is **discounting**.
# If the small yearly probability $p_f$ is the same through a life of $N$ years, the risks of all those years add up
# to $p_f\,C\,A$, where
#
# $$A = \frac{1}{1 + r} + \frac{1}{(1 + r)^2} + \dots + \frac{1}{(1 + r)^N}. \tag{2}$$
#
# Think of $A$ as the number of years that count. Let $c$ be the price of one millimetre of wall, for a kilometre of
# line. With a wall $t$, that kilometre's expected cost is
#
# $$K = c\,t + p_f(t)\,C\,A. \tag{3}$$
#
# ## The wall of least cost
#
# The margin is that of the earlier primers, $g = 2\,S\,t/D - p$, with the yield strength $S$, the diameter $D$ and
# the year's highest pressure $p$. We cautiously count the first yield as a full failure. FORM gives the probability
# for one tube. A line is welded from tubes about 12 m long, so for a kilometre we allow for the [length
# effect](lifetime.ipynb), and cautiously multiply by their number.


# %%
def margin(S, t, p):
    return 2 * S * t / diameter_mm - p


def variables_for(wall_mm):
    return {
        "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
        "t": reliability.normal(mean=wall_mm, sd=wall_cov * wall_mm),
        "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
    }


def analyse(wall_mm):
    return reliability.form(margin, variables_for(wall_mm))


tubes = 84  # in a kilometre
just_yields_mm = pressure_mpa * diameter_mm / (2 * strength_mpa)
thickest_mm = just_yields_mm
while analyse(thickest_mm).pf > 1e-15:  # far enough for any target
    thickest_mm = 1.1 * thickest_mm
walls_mm = np.geomspace(just_yields_mm, thickest_mm, 150)
pf = np.minimum(tubes * analyse(walls_mm).pf, 1)

A = np.sum((1 + discount_rate) ** -np.arange(1.0, years + 1))  # equation (2)
steel_m3 = np.pi * (diameter_mm / 1000) * 0.001 * 1000  # in 1 mm of wall, for 1,000 m
c = steel_price_per_t * 7.85 * steel_m3  # steel weighs 7.85 t/m³
steel = c * walls_mm
risk = pf * failure_price * A
best = np.argmin(steel + risk)  # equation (3)

# %% [markdown]
# The target, which we come to next, asks for a wall of its own. Figure 1 shows both.

# %%
between_mm = just_yields_mm, thickest_mm
at_target_mm = reliability.design_value(analyse, target_pf / tubes, between_mm, name="wall_mm")

# %% tags=["figure", "report-main", "hide-input"]
# Figure 1
figures.costs(walls_mm, steel, risk, at_target_mm)

# %% [markdown]
# ### The best probability, by hand
#
# The primer on sampling found that equal steps of steel divide the probability by nearly equal factors. So near the
# optimum, $p_f$ is proportional to $e^{-t/b}$, where $b$ is the extra wall that divides it by $e$. Its slope is then
# $-p_f/b$. At the bottom of the valley, the slope of equation (3) is 0:
#
# $$c - \frac{p_f}{b}\,C\,A = 0, \quad \text{so} \quad p_f = \frac{c\,b}{C\,A}. \tag{4}$$
#
# Read equation (4) aloud: *the best probability is the price of more safety, over the consequence*. Neither the
# strength nor the pressure appears in it, except through $b$.

# %% tags=["lesson", "remove-input"]
near = int(np.clip(best, 1, len(walls_mm) - 2))
b = (walls_mm[near + 1] - walls_mm[near - 1]) / max(np.log(pf[near - 1] / pf[near + 1]), 1e-9)
report.say(rf"""
Here $c$ = {c:,.0f} for each millimetre, and $A$ = {A:.1f} years. FORM's curve has $b$ = {b:.2f} mm. With
$C$ = {failure_price:,.0f}, equation (4) gives {sci(c * b / (failure_price * A))}. The search among our walls found
{report.chance(pf[best])}, at {walls_mm[best]:.1f} mm; the small difference is due to the steps between those walls.
""")

# %% [markdown]
# ### What if a failure cost more?
#
# The consequence is the least certain number in equation (3). Figure 2 shows that this matters less than one might
# fear.

# %% tags=["figure", "hide-input"]
# Figure 2
figures.consequence_slider(walls_mm, steel, risk, pf, failure_price)

# %% [markdown]
# ## Where targets come from
#
# A **target probability** is the most that a code or an owner allows. It means nothing without its time and its
# length: here it is for one kilometre in one year. Targets have three sources.
#
# *Cost.* Equation (4) can be worked once for whole classes of structures. The [Joint Committee on Structural
# Safety](../book/references.md#jcss) (JCSS) did so, and its table shows both parts of that equation. The index rises
# to the right, with the consequence, and downwards, as safety gets cheaper. Pipeline codes do the like with a
# **safety class**, which is higher where more people live near the line.

# %% tags=["lesson", "hide-input"]
answer.jcss_targets()

# %% [markdown]
# *Life.* The owner gets the profit and a neighbour bears the danger, so society sets limits that no saving may buy
# off. The **individual risk** is the yearly probability that one particular person is killed. Let $\ell$ be the
# length of line from which a failure can reach that person, and $P_\text{death}$ the probability that such a failure
# kills them: that it ignites, that they are at home, and that they do not escape. With $p_f$ for each kilometre,
#
# $$\text{individual risk} = p_f\,\ell\,P_\text{death}. \tag{5}$$
#
# A limit on equation (5) is a limit on $p_f$, as exercise 2 shows. Many regulators add that a risk below the limit
# must still be **as low as reasonably practicable** (ALARP): lowered until the cost of going further is out of all
# proportion to the gain.
#
# *Experience.* Compute the probability of designs that have long been accepted, and ask the same of new ones. This is
# the commonest source, and for a good reason. Computed probabilities leave out blunders and unforeseen causes, so
# they are *notional*: good for comparing designs under one model, and poor as forecasts. A target found with the same
# model shares its bias.
#
# Whatever its source, the target is a ceiling on the probability, and so a floor on the wall. We take the thicker of
# two walls: the cheapest, and the one at the target.
#
# ## From a target to a design code
#
# Most designers never run FORM. They use a rule such as
#
# $$t = \frac{p_d\,D}{2\,F\,S_k}. \tag{6}$$
#
# Here $p_d$ is the design pressure, and $S_k$ is the **specified minimum yield strength** (SMYS), which the mill
# guarantees. The **design factor** $F$ is the share of it that the hoop stress may reach. For open country the
# traditional value is 0.72. It goes back to the American piping code of 1935 ([Michalopoulos and
# Babka](../book/references.md#gri)), and no probability went into it. The usual account, which we have only
# second-hand, is that tubes were tested in the mill to 90 % of their strength, and lines were then run at 80 % of
# that test.
#
# What safety does equation (6) give? That depends on the pipe. So we take a set of made-up pipes that stands for all
# that the code must cover, design each by the rule, and analyse each by FORM. We assume a mean strength 10 % above
# the guarantee, and a yearly maximum 5 % above the design pressure. We also assume that every wall scatters by the
# same fraction of a millimetre, which matters more to a thin wall than to a thick one.

# %% tags=["lesson"]
grid = np.meshgrid([324, 610, 914], [360, 450], [5, 10])  # every combination of these
D, S_k, p_d = grid[0].ravel(), grid[1].ravel(), grid[2].ravel()


def wall_by_rule(F, allowance_mm=0):
    return p_d * D / (2 * F * S_k) + allowance_mm  # equation (6)


def analyse_rule(F, allowance_mm=0):
    pipes = {
        "S": reliability.lognormal(mean=1.1 * S_k, sd=0.04 * 1.1 * S_k),
        "t": reliability.normal(mean=wall_by_rule(F, allowance_mm), sd=0.25),
        "p": reliability.gumbel(mean=1.05 * p_d, sd=0.03 * 1.05 * p_d),
        "D": D,
    }
    return reliability.form(lambda S, t, p, D: 2 * S * t / D - p, pipes)


traditional = analyse_rule(F=0.72).beta
print(f"The index runs from {traditional.min():.2f} to {traditional.max():.2f}")

# %% [markdown]
# One rule, and very different safety. **Code calibration** chooses the factors so as to bring all the indices
# $\beta_j$ as near as possible to a **target reliability index** $\beta_t$. The usual measure of nearness is the sum
# of squares, in which each pipe may have a weight $w_j$ for how often it is built:
#
# $$M = \sum_j w_j\,(\beta_j - \beta_t)^2. \tag{7}$$
#
# We take equal weights, and the strictest index of the JCSS table. That table is meant for a whole structure. To keep
# the example simple, we apply it to *one tube* in a year, with no length effect. It is far less strict than the
# target for a kilometre that we used above, and leads to thinner walls. With one factor, minimising equation (7) is a
# search along a line.

# %% tags=["lesson"]
target_beta = 4.7


def misfit(F):
    return np.sum((analyse_rule(F).beta - target_beta) ** 2)  # equation (7)


by_search = optimize.minimize_scalar(misfit, bounds=(0.5, 0.9), method="bounded").x
one = reliability.calibrate(analyse_rule, {"F": 0.72}, target_beta)
print(f"F by our search: {by_search:.3f}, and by the library: {one.factors['F']:.3f}")

# %% [markdown]
# One factor can only move all the indices up or down together. To bring them closer to each other takes a second.
# Would it help to split $F$ into the [partial factors](form.ipynb) $\gamma_p$ for the pressure and $\gamma_S$ for the
# strength? Not here: equation (6) would hold only their product, in the place of $1/F$. A further factor helps only
# if it treats some pipes differently from others. Our pipes differ in how much the wall's scatter matters, so the
# factor that they need is an allowance of so many millimetres, added to every wall. Figure 3 shows its effect.

# %% tags=["lesson"]
two = reliability.calibrate(analyse_rule, {"F": 0.72, "allowance_mm": 0.5}, target_beta)

# %% tags=["lesson", "hide-input"]
# Figure 3
rules = {"F = 0.72": traditional, "the best F": one.beta, "F and an allowance": two.beta}
figures.calibration(wall_by_rule(0.72), rules, target_beta)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
With $F$ = {two.factors["F"]:.2f} and an allowance of {two.factors["allowance_mm"]:.2f} mm, the root mean square of
$\beta_j - \beta_t$ falls from {one.spread:.2f} to {two.spread:.2f}. A calibrated rule meets its target *on average*: the
worst pipe has an index of {one.beta.min():.2f} with one factor, and {two.beta.min():.2f} with two. The best single factor is
near the traditional one, but do not make much of that. It follows from our assumed scatters and target.
""")

# %% [markdown]
# ## The value of an inspection
#
# Now to the old line. It has a dangerous defect at a certain place with the probability $q$. We may repair the place,
# for a price $C_r$, or leave it and bear the risk. The better of the two acts costs
#
# $$B(q) = \min(C_r,\; q\,C). \tag{8}$$
#
# Or we may inspect first. The tool raises an alarm with the probability $d$ if the defect is there, and falsely with
# the probability $f$ if it is not. So an alarm has the probability
#
# $$P_\text{alarm} = q\,d + (1 - q)\,f. \tag{9}$$
#
# Bayes' rule gives the probability of the defect after each outcome:
#
# $$q_\text{alarm} = \frac{q\,d}{P_\text{alarm}}, \qquad q_\text{clear} = \frac{q\,(1 - d)}{1 - P_\text{alarm}}. \tag{10}$$
#
# We do not yet know the outcome. But we know what we *would* do after each, namely use equation (8) with the new
# probability. And we know how probable each is. So the expected cost with an inspection is
#
# $$\begin{aligned} B_\text{with} = {} & P_\text{alarm}\,B(q_\text{alarm}) \\ & + (1 - P_\text{alarm})\,B(q_\text{clear}). \end{aligned} \tag{11}$$
#
# The saving $B(q) - B_\text{with}$ is the **value of information**. Inspect if it is more than the inspection's
# price. This reasoning about posteriors that we do not yet have is called **preposterior analysis**.


# %% tags=["lesson"]
def cost_of_better_act(q):
    return min(repair_price, q * failure_price)  # equation (8)


q, d, f = defect_probability, detection_probability, false_alarm_probability
P_alarm = q * d + (1 - q) * f  # equation (9)
B_with = 0
for P_outcome, with_defect in [(P_alarm, q * d), (1 - P_alarm, q * (1 - d))]:
    if P_outcome > 0:
        q_after = with_defect / P_outcome  # equation (10)
        B_with += P_outcome * cost_of_better_act(q_after)  # equation (11)
value = cost_of_better_act(q) - B_with

# %% [markdown]
# The library's call does the same, and keeps each step. The steps are easiest to follow on a **decision tree**, such
# as Figure 4. Work from right to left: take the cheaper branch at each square, and the mean of the branches at each
# circle.

# %%
worth = decisions.value_of_inspection(
    defect_probability=defect_probability,
    detection_probability=detection_probability,
    false_alarm_probability=false_alarm_probability,
    repair_price=repair_price,
    failure_price=failure_price,
)

# %% tags=["figure", "hide-input"]
# Figure 4
figures.tree(worth, case)

# %% tags=["lesson", "remove-input"]
after_alarm, after_clear = cost_of_better_act(worth.pf_after_alarm), cost_of_better_act(worth.pf_after_clear)
report.say(rf"""
With no inspection, the better act costs {cost_of_better_act(q):,.0f}. With one, equation (11) gives
{P_alarm:.3f} × {after_alarm:,.0f} + {1 - P_alarm:.3f} × {after_clear:,.0f} = {B_with:,.0f}. So the information is worth
{value:z,.0f}, and the library agrees, with {worth.value:,.0f}. The inspection's price is {inspection_price:,.0f}.
""")

# %% [markdown]
# Information has a value only if it can change what we do. If we would repair after either outcome, or leave after
# either, equation (11) comes back to equation (8), and the best tool in the world is worth nothing. Notice also that
# the cheapest plan can be the less safe one. Here a repair without looking removes the defect for certain, while the
# inspection sometimes misses it. So hold the probability that is left against a target, too.
#
# ## Results
#
# Back to the new line. FORM is an approximation, so we round the wall up to a tenth of a millimetre, check it by
# [sampling](rare_events.ipynb), and add steel until the whole interval meets the target.

# %%
chosen_mm = np.ceil(10 * max(walls_mm[best], at_target_mm)) / 10
check = reliability.failure_probability(margin, variables_for(chosen_mm), rng=seed)
for _ in range(20):
    if decisions.judge(check, target_pf / tubes) == "meets":
        break
    chosen_mm = np.ceil(10 * 1.005 * chosen_mm) / 10
    check = reliability.failure_probability(margin, variables_for(chosen_mm), rng=seed)

# %% tags=["hide-input"]
walls = {"cheapest": walls_mm[best], "at_target": at_target_mm, "chosen": chosen_mm}
answer.show(walls, check, tubes, worth, case)
report.results(
    wall_mm=chosen_mm,
    cheapest_wall_mm=walls_mm[best],
    needed_wall_mm=at_target_mm,
    pf=min(tubes * check.pf, 1),
    inspection_value=worth.value,
)

# %% tags=["figure", "hide-input"]
answer.acts(worth, defect_probability)

# %% [markdown]
# ## What to conclude
#
# Weigh a probability by its consequence. Let cost find the best design, and let a target keep it from being too thin.
# Always state a target's time and length. A code's factors are a target in disguise, and serve only for pipes like
# those on which they were calibrated. Before you pay for information, ask what you would do differently.
#
# The chapter on [wall sizing](wall_sizing.ipynb) sizes a whole line, and that on [winterization](winterization.ipynb)
# seeks the cheapest way to meet a target. The [last primer](surrogates.ipynb) is for models that are too slow for any
# of the methods so far.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. The cheapest wall (pencil and paper).** A kilometre of line costs 20,000 for each millimetre of wall. With 7
# mm, its yearly probability of failure is $10^{-3}$, and each further millimetre divides that by 100. A failure costs
# 10 million, and $A$ = 25 years. Find the best probability and the best wall. What changes if a failure costs ten
# times as much?

# %% [markdown] tags=["solution"]
# One millimetre multiplies $e^{-t/b}$ by $e^{-1/b}$, which is to be a hundredth. So $b = 1/\ln 100$, in millimetres.
# Equation (4) gives the best probability $p_f$. The wall follows from how far that is below the known point:
#
# $$t = 7 + b \ln \frac{10^{-3}}{p_f}.$$

# %% tags=["solution", "hide-cell"]
t = np.linspace(6, 10, 4001)
cost = 20_000 * t + 1e-3 * 100 ** (7 - t) * 1e7 * 25  # equation (3)
by_search = t[np.argmin(cost)]

# %% tags=["solution", "remove-input"]
b = 1 / np.log(100)
best_pf = 20_000 * b / (1e7 * 25)
report.say(rf"""
So $b$ = {b:.3f} mm and $p_f$ = {20_000 * b:,.0f} / {1e7 * 25:,.0f} = {sci(best_pf)}. The wall is
{7 + b * np.log(1e-3 / best_pf):.2f} mm, and a search finds {by_search:.2f} mm. A tenfold consequence divides the best
probability by ten, which takes only $b \ln 10$ = {b * np.log(10):.1f} mm more.
""")

# %% [markdown] tags=["exercise"]
# **2. A neighbour's risk (pencil and paper).** A burst anywhere along 400 m of a gas line can reach a certain house.
# It ignites with a probability of 0.3, the resident is at home with 0.7, and is then killed with 0.5. The individual
# risk may be at most $10^{-6}$ a year. What is the target for the line?

# %% [markdown] tags=["solution"]
# The three probabilities are each conditional on the one before, so they multiply to give $P_\text{death}$. Solve
# equation (5) for $p_f$, with the length in kilometres, because that is the length to which the target refers.

# %% tags=["solution", "hide-cell"]
P_death = 0.3 * 0.7 * 0.5
target = 1e-6 / (0.4 * P_death)

# %% tags=["solution", "remove-input"]
report.say(rf"""
With $P_\text{{death}}$ = {P_death:.3f}, the target is {sci(target)} for each kilometre and year, an index of {stats.norm.isf(target):.1f}.
That is for all causes together, so corrosion, digging and pressure must share it. A street of such houses has the same
individual risk, and a far larger consequence. Limits on *societal* risk deal with that.
""")

# %% [markdown] tags=["exercise"]
# **3. A perfect tool (pencil and paper).** A repair costs 100 and a failure 5,000. What is a tool that never errs
# worth, if the defect has a probability of 0.001? Of 0.02? Of 0.9? For which probability is it worth most?

# %% [markdown] tags=["solution"]
# With $d = 1$ and $f = 0$, we repair exactly when the defect is there, so equation (11) gives $q\,C_r$. The value is
# therefore
#
# $$\min(C_r,\; q\,C) - q\,C_r.$$
#
# It rises with $q$ while we would leave the place alone, and falls once we would repair it anyway. The top is where
# the two acts cost the same, at $q = C_r/C$.

# %% tags=["solution", "hide-cell"]
values = []
for probability in [0.001, 0.02, 0.9]:
    perfect = decisions.value_of_inspection(
        defect_probability=probability,
        detection_probability=1,
        false_alarm_probability=0,
        repair_price=100,
        failure_price=5000,
    )
    values.append(perfect.value)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The three values are {values[0]:.1f}, {values[1]:.0f} and {values[2]:.0f}. The top is at {100 / 5000:g}. Information is
worth most when the decision is closest. No real tool can beat a perfect one, so this *value of perfect information* is a
quick test of any offer.
""")

# %% [markdown] tags=["exercise"]
# **4. Factors that cannot be told apart.** Replace $F$ in the chapter's rule by $1/(\gamma_p\,\gamma_S)$, and ask the
# library to calibrate both factors. What happens, and what would a code writer do about it?

# %% [markdown] tags=["solution"]
# Doubling one factor and halving the other changes no wall, and so no index. The misfit of equation (7) is the same
# all along a curve of pairs, and has no single lowest point. An optimiser would stop anywhere on that curve.


# %% tags=["solution", "hide-cell"]
def analyse_pair(gamma_p, gamma_S):
    return analyse_rule(F=1 / (gamma_p * gamma_S))


try:
    reliability.calibrate(analyse_pair, {"gamma_p": 1.2, "gamma_S": 1.15}, target_beta)
except reliability.ConvergenceError as refusal:
    print(refusal)

# %% [markdown] tags=["solution"]
# The library refuses to choose. A code writer fixes one factor, often from the design point or to agree with other
# codes, and calibrates the rest. Separate factors earn their keep when a rule *adds* several loads, such as pressure
# and bending, in shares that differ from pipe to pipe.
