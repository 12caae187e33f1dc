import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg

from piperel import InputError
from piperel.physics import seabed, span

COATED = span.section(
    diameter_mm=323.9, wall_mm=7.3, coating_mm=5.5, coating_kg_m3=1280, concrete_mm=35, contents_kg_m3=38
)
FLOWLINE = span.section(diameter_mm=323.9, wall_mm=15.9, coating_mm=40, coating_kg_m3=800, contents_kg_m3=850)
TRUNK = span.section(diameter_mm=914, wall_mm=24, coating_mm=5, concrete_mm=70, contents_kg_m3=120)


def finite_elements(pipe, length_m, soil_n_m2, force_n):
    """Cubic elements for a whole beam on springs: frequency, curvature for a unit swing, buckling force, and sag."""
    stiffness = float((1 + seabed.concrete_stiffening(pipe)) * pipe.stiffness_n_m2)
    shoulder = [(12 * (4 * stiffness / soil_n_m2) ** 0.25 / 36, soil_n_m2)] * 36
    elements = [*shoulder, *[(length_m / 30, 0)] * 30, *shoulder]
    size = 2 * len(elements) + 2
    elastic, geometric, spread = np.zeros((3, size, size))
    load = np.zeros(size)
    points, weights = np.polynomial.legendre.leggauss(4)
    cubics = [
        np.polynomial.Polynomial(c) for c in ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1])
    ]

    def shapes(h, order, at=(points + 1) / 2):
        return np.array(
            [c.deriv(order)(at) * unit / h**order for c, unit in zip(cubics, [1, h, 1, h], strict=True)]
        )

    for number, (h, spring) in enumerate(elements):
        own = slice(2 * number, 2 * number + 4)
        value, slope, curvature = (shapes(h, k) * weights * h / 2 @ shapes(h, k).T for k in range(3))
        elastic[own, own] += stiffness * curvature + spring * value
        geometric[own, own] += slope
        spread[own, own] += value
        load[own] += shapes(h, 0) @ weights * h / 2
    free = np.s_[2:-2, 2:-2]
    loaded = (elastic + force_n * geometric)[free]
    inverses, modes = linalg.eigh(pipe.effective_kg_m * spread[free], loaded)
    mode = np.pad(modes[:, -1], 2) / np.abs(modes[::2, -1]).max()
    bends = [shapes(h, 2, 0.0) @ mode[2 * n : 2 * n + 4] for n, (h, _) in enumerate(elements)]
    buckling_n = 1 / linalg.eigvalsh(geometric[free], elastic[free])[-1]
    sag_m = linalg.solve(loaded, pipe.weight_n_m * load[2:-2])[::2].max() - pipe.weight_n_m / soil_n_m2
    return inverses[-1] ** -0.5 / (2 * np.pi), np.abs(bends).max(), buckling_n, sag_m


@pytest.mark.parametrize(
    ("pipe", "length_m", "soil", "force_kn"),
    [
        (COATED, 24, "medium sand", -231),
        (COATED, 30, "medium sand", -231),
        (COATED, 20, "medium sand", -583),
        (COATED, 24, "soft clay", -231),
        (COATED, 25, "very soft clay", 0),
        (COATED, 40, "dense sand", 0),
        (FLOWLINE, 15, "loose sand", -1000),
        (FLOWLINE, 35, "firm clay", 0),
        (TRUNK, 60, "medium sand", -3000),
        (TRUNK, 35, "soft clay", 0),
    ],
)
def test_frequency_and_stress_match_a_finite_element_beam(pipe, length_m, soil, force_kn):
    found = seabed.span_on_soil(pipe, length_m=length_m, soil=soil, axial_force_kn=force_kn)
    lateral = 1e6 * float(seabed.soil_stiffness(pipe, soil)[0])
    hz, curvature, _, _ = finite_elements(pipe, length_m, lateral, 1000 * force_kn)
    to_mid_wall_m = (pipe.diameter_mm - pipe.wall_mm) / 2000
    stress_mpa = (
        (1 + seabed.concrete_stiffening(pipe)) * 207_000 * to_mid_wall_m * curvature * pipe.outer_mm / 1000
    )
    assert found.in_line_hz == pytest.approx(hz, rel=0.02)
    assert 0.95 < found.in_line_stress_mpa / stress_mpa < 1.15


@pytest.mark.parametrize(
    ("length_m", "soil", "force_kn", "most"),
    [(12, "very soft clay", 0, 1.06), (2.6, "soft clay", 0, 1.2), (40, "dense sand", 500, 1.03)],
)
def test_on_soft_soil_or_in_tension_the_frequency_is_too_high(length_m, soil, force_kn, most):
    """A known limit of the formulas, of which an assessment warns."""
    found = seabed.span_on_soil(COATED, length_m=length_m, soil=soil, axial_force_kn=force_kn)
    lateral = 1e6 * float(seabed.soil_stiffness(COATED, soil)[0])
    assert 1.02 < found.in_line_hz / finite_elements(COATED, length_m, lateral, 1000 * force_kn)[0] < most


@pytest.mark.parametrize("soil", ["medium sand", "soft clay"])
@pytest.mark.parametrize(
    ("pipe", "force_kn"), [(COATED, -231), (COATED, -900), (FLOWLINE, -2770), (TRUNK, -8000)]
)
def test_the_buckling_length_is_that_of_a_finite_element_beam(pipe, force_kn, soil):
    length_m = float(seabed.buckling_length(pipe, soil=soil, axial_force_kn=force_kn))
    static = 1e6 * float(seabed.soil_stiffness(pipe, soil)[2])
    assert finite_elements(pipe, length_m, static, 0)[2] == pytest.approx(-1000 * force_kn, rel=0.02)


def test_the_sag_is_near_that_of_a_finite_element_beam():
    found = seabed.span_on_soil(COATED, length_m=30, soil="medium sand", axial_force_kn=-231)
    assert found.sag_m == pytest.approx(finite_elements(COATED, 30, 530e3, -231e3)[3], rel=0.1)


def test_the_axial_force_is_that_of_the_wall_less_that_of_the_contents():
    bore_m2, steel_m2 = np.pi / 4 * 0.2921**2, np.pi / 4 * (0.3239**2 - 0.2921**2)
    radial_and_hoop_pa = 2 * 20e6 * bore_m2 / steel_m2  # Lamé: their sum is the same through the wall
    wall_n = (0.3 * radial_and_hoop_pa - 207e9 * 1.17e-5 * 60) * steel_m2
    found = seabed.axial_force(FLOWLINE, pressure_mpa=20, temperature_change_c=60, lay_tension_kn=100)
    assert found == pytest.approx(100 + (wall_n - 20e6 * bore_m2) / 1000)


@given(force_kn=st.floats(-3000, -5), soil=st.sampled_from(seabed.SOILS))
def test_a_span_buckles_from_the_buckling_length_on(force_kn, soil):
    length_m = float(seabed.buckling_length(COATED, soil=soil, axial_force_kn=force_kn))
    lengths_m = np.geomspace(0.01, 3000, 300)
    found = seabed.span_on_soil(COATED, length_m=lengths_m, soil=soil, axial_force_kn=force_kn)
    clear = np.abs(lengths_m - length_m) > 0.002 * length_m
    assert (found.buckles == (lengths_m > length_m))[clear].all()
    assert not found.in_line_hz[found.buckles].any() and not found.cross_flow_hz[found.buckles].any()
    assert (np.diff(found.in_line_hz) <= 0).all()


def test_a_pipe_with_no_span_buckles_near_the_load_of_a_beam_on_springs():
    exact_kn = 2 * np.sqrt(75e3 * FLOWLINE.stiffness_n_m2) / 1000
    forces_kn = -exact_kn * np.array([0.85, 1])
    short_m, none_m = seabed.buckling_length(FLOWLINE, soil="very soft clay", axial_force_kn=forces_kn)
    assert short_m > 0 and none_m == 0


def test_firmer_soil_never_lengthens_the_effective_span():
    lengths_m = seabed.effective_length(COATED, length_m=30, soil_mn_m2=np.geomspace(1e-4, 1e12, 100))
    assert (np.diff(lengths_m) <= 1e-9).all() and lengths_m[-1] > 30


def test_a_soil_is_named_in_any_spelling_or_refused():
    assert seabed.soil_stiffness(COATED, "Soft_Clay") == seabed.soil_stiffness(COATED, "soft clay")
    with pytest.raises(InputError, match=r"soil must be one of loose sand.*got 'Rock'"):
        seabed.soil_stiffness(COATED, "Rock")
