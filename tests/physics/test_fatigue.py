import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import special, stats

from piperel import InputError
from piperel.physics import fatigue

# The stress range at 10⁷ cycles, which DNV-RP-C203 tabulates beside the constants (second-hand, from digitalmodel).
AT_TEN_MILLION_MPA = {"D": 52.63, "E": 46.78, "F": 41.52, "F1": 36.84, "F3": 32.75}


@pytest.mark.parametrize("name", fatigue.SN_CURVES)
def test_a_curve_passes_its_tabulated_point_and_has_its_knee_at_a_million_cycles(name):
    knee_mpa = AT_TEN_MILLION_MPA[name] * 10**0.2
    found = fatigue.cycles_to_failure([AT_TEN_MILLION_MPA[name], knee_mpa, 2 * knee_mpa], name.lower())
    assert found == pytest.approx([1e7, 1e6, 1e6 / 8], rel=0.003)


def test_the_response_curves_pass_through_their_corners():
    in_line = fatigue.in_line_response(0.3).amplitude([0.9, 1, 2.35, 4.26 - 0.65 / 3, 4.26, 9])
    assert in_line == pytest.approx([0, 0, 0.135, 0.325 / 3, 0, 0], abs=1e-12)
    cross_flow = fatigue.cross_flow_response(2, gap_ratio=0).amplitude([2, 2.4, 7, 9, 12.5, 17])
    assert cross_flow == pytest.approx([0, 0.105, 0.91, 0.91, 0.455, 0])
    assert not fatigue.in_line_response(2).amplitude(np.linspace(0, 6, 61)).any()


def test_the_damage_matches_a_gamma_function():
    # An amplitude of V/100 with no onset and no end in reach, and all of it below the knee.
    response = fatigue.Response(((0, 0), (1, 0.01), (2, 0.02), (4, 0.04)))
    given = {"frequency_hz": 2, "stress_mpa": 300, "outer_mm": 500, "current_scale_m_s": 0.5}
    expected = 365.25 * 86400 * 2 * (2 * 300 * 0.5 / 100) ** 5 * special.gamma(1 + 5 / 2) / 10**15.606
    assert fatigue.yearly_damage(response, **given, current_shape=2, sn_curve="D") == pytest.approx(expected)


@settings(max_examples=200)
@given(
    stability=st.floats(0, 1.7),
    in_line=st.booleans(),
    scale=st.floats(0.05, 12),
    shape=st.floats(0.5, 5),
    stress_mpa=st.floats(50, 3000),
)
def test_the_damage_matches_a_fine_sum_over_the_current(stability, in_line, scale, shape, stress_mpa):
    response = (
        fatigue.in_line_response(stability)
        if in_line
        else fatigue.cross_flow_response(stability, gap_ratio=1)
    )
    edges = np.linspace(0.9, 16, 30_000)
    shares = -np.diff(stats.weibull_min.sf(edges, shape, scale=scale))
    cycles = fatigue.cycles_to_failure(
        2 * stress_mpa * response.amplitude((edges[1:] + edges[:-1]) / 2), "F1"
    )
    expected = 365.25 * 86400 * np.sum(shares / cycles)
    assume(expected > 1e-12)
    span = {"frequency_hz": 1, "stress_mpa": stress_mpa, "outer_mm": 1000}
    found = fatigue.yearly_damage(
        response, **span, current_scale_m_s=scale, current_shape=shape, sn_curve="F1"
    )
    assert found == pytest.approx(expected, rel=0.01)


def test_what_the_curves_do_not_cover_is_refused():
    with pytest.raises(InputError, match="stability must be at most 4"):
        fatigue.cross_flow_response(4.1, gap_ratio=1)
    with pytest.raises(InputError, match="sn_curve must be one of D, E, F, F1, F3; got 'b1'"):
        fatigue.cycles_to_failure(50, "b1")
    with pytest.raises(InputError, match="stress_range_mpa"):
        fatigue.cycles_to_failure(np.nan, "D")
