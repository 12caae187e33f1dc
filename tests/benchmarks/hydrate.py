"""Hydrate temperatures beside NeqSim, line profiles beside `solve_ivp`, and a rerun beside that for wet gas alone."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
from scipy import stats
from scipy.integrate import solve_ivp

from benchmarks._timing import best_seconds
from piperel import reliability
from piperel.assess import hydrate_line
from piperel.physics import flow, hydrate
from piperel.physics.gas import Mixture

GAS = {"methane": 90.52, "ethane": 6.249, "propane": 0.45, "n-butane": 0.08, "nitrogen": 1.57, "CO2": 1.13}
LINE = {
    "diameter_mm": 660,
    "wall_mm": 7,
    "roughness_mm": 0.015,
    "heat_transfer_w_m2_k": 1.5,
    "ground_temperature_c": 7,
}
INLET = {
    "inlet_pressure_mpa": stats.uniform(4, 4),
    "inlet_temperature_c": stats.uniform(27, 6),
    "flow_kg_s": stats.uniform(64, 7),
}
NODES_KM = np.linspace(0, 100, 102)
BATCH = 10_000
ROOT = Path(__file__).parents[2]
WET_GAS_ONLY = "99243a2"  # the last commit without the frost point, MEG and brine


def equilibrium():
    from neqsim.thermo import fluid, hydt

    def neqsim(pressure_mpa):
        system = fluid("cpa")
        for name, moles in (GAS | {"water": 10}).items():
            system.addComponent(name, float(moles))
        system.setMixingRule(10)
        system.setHydrateCheck(True)

        def solve():  # the set-up is not timed
            system.setTemperature(285.0)
            system.setPressure(10.0 * pressure_mpa)
            return hydt(system) - 273.15

        return solve

    few = [3, 5, 8, 12]
    solvers = [neqsim(p) for p in few]
    theirs = np.array([solve() for solve in solvers])  # and warms up the Java machine
    peer = best_seconds(lambda: [solve() for solve in solvers], 4) / len(few)
    ours = best_seconds(lambda: hydrate.equilibrium_temperature(GAS, np.linspace(3, 12, BATCH))) / BATCH
    apart = np.abs(hydrate.equilibrium_temperature(GAS, few) - theirs).max()
    print(
        f"hydrate temperature: {peer / ours:,.0f} times as fast as NeqSim (target 5,000; "
        f"{1e6 * ours:.0f} µs, {1e3 * peer:.0f} ms)"
    )
    print(f"  at most {apart:.2f} K apart; NeqSim does a full flash at each step, and we do none")


def profiles():
    mixture, bore = Mixture(GAS), 0.646

    def one(pressure_mpa, temperature_c, flow_kg_s):
        """The same unchecked gas properties and friction factor as the library's own solver uses."""
        G = flow_kg_s / (np.pi / 4 * bore**2)

        def slopes(_, state):
            _, density, cp, joule_thomson, viscosity = mixture.properties(state[1], state[0])
            dp = -flow._friction(G * bore / viscosity, 0.015e-3 / bore) * G**2 / (2 * density * bore)
            return dp, joule_thomson / 1e6 * dp - 1.5 * np.pi * 0.66 * (state[1] - 280.15) / (flow_kg_s * cp)

        start = [1e6 * pressure_mpa, temperature_c + 273.15]
        return (
            solve_ivp(slopes, (0, 1e5), start, t_eval=1e3 * NODES_KM, rtol=1e-5, first_step=2e4).y[1] - 273.15
        )

    def solve(inlets):
        return flow.steady_profile(GAS, NODES_KM, **LINE, **inlets, strict=False)

    def by_pod():  # with the making of its snapshots
        ends = np.array(np.meshgrid(*[[0, 1]] * 3)).reshape(3, -1)
        within = reliability.sample(INLET, 92, points="lhs", rng=2)
        known = {
            name: np.append(within[name], INLET[name].ppf(v)) for name, v in zip(INLET, ends, strict=True)
        }
        lines = solve(known)
        return [reliability.Pod(known, field)(inlets) for field in (lines.pressure_mpa, lines.temperature_c)][
            1
        ]

    inlets = reliability.sample(INLET, BATCH, points="lhs", rng=1)
    some = np.transpose(list(inlets.values()))[:200]
    peer = best_seconds(lambda: [one(*case) for case in some]) / len(some)
    reference = np.array([one(*case) for case in some])
    for name, work in {"full solver": lambda: solve(inlets).temperature_c, "POD": by_pod}.items():
        ours, apart = best_seconds(work) / BATCH, np.abs(work()[: len(some)] - reference).max()
        print(
            f"{name}: {peer / ours:.0f} times as fast as solve_ivp ({1e6 * ours:.0f} µs, {1e3 * peer:.1f} ms), "
            f"within {apart:.3f} K"
        )

    tracemalloc.start()
    hydrate_line.probability(GAS, NODES_KM, LINE | INLET, water_mg_m3=300, samples=100_000, rng=1)
    print(f"100,000 samples: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB at the peak")
    tracemalloc.stop()


def rerun(repeats=5):
    archive = subprocess.run(["git", "archive", WET_GAS_ONLY], cwd=ROOT, capture_output=True)
    if archive.returncode:
        print(
            f"a rerun of hydrate_profile: not compared, as that needs a git clone with commit {WET_GAS_ONLY}"
        )
        return
    with tempfile.TemporaryDirectory() as folder:
        earlier = Path(folder) / "earlier"
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(earlier, filter="data")
        times = {earlier: [], ROOT: []}
        for _ in range(repeats):  # in turns, so that a busy spell slows both
            for root, taken in times.items():
                start = time.perf_counter()
                subprocess.run(
                    [sys.executable, "-m", "piperel", "run", "hydrate_profile", "-o", f"out_{root.name}"],
                    cwd=folder,
                    env=os.environ | {"PYTHONPATH": str(root / "lib")},
                    check=True,
                    capture_output=True,
                )
                taken.append(time.perf_counter() - start)
    before, now = map(min, times.values())
    print(
        f"a rerun of hydrate_profile: {now / before:.2f} times as long as for wet gas and methanol alone "
        f"(target 1.25; {now:.1f} s, {before:.1f} s)"
    )


if __name__ == "__main__":
    profiles()
    rerun()
    equilibrium()
