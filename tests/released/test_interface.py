"""A program written against a release keeps working: later ones may add, and never take away."""

import json
from pathlib import Path

import pytest

import interface


@pytest.fixture(scope="module")
def today():
    return json.loads(json.dumps(interface.describe()))


@pytest.fixture(params=sorted(Path(__file__).parent.glob("version_*")), ids=lambda folder: folder.name)
def released(request):
    return json.loads((request.param / "interface.json").read_text("utf-8"))


def broken_calls(before, now):
    """The arguments by which a call that fitted the signature `before` could fail, or mean something else."""
    before, now = ([[*text.split(" ", 2), None][:3] for text in listed] for listed in (before, now))
    broken, by_name = [], {name: (kind, default) for name, kind, default in now}
    for place, (name, kind, default) in enumerate(before):
        new_kind, new_default = by_name.get(name, (None, None))
        moved = kind.startswith("POSITIONAL") and [entry[0] for entry in now[place : place + 1]] != [name]
        if moved or new_kind not in (kind, "POSITIONAL_OR_KEYWORD") or default not in (None, new_default):
            broken.append(name)
    known = {name for name, _, _ in before}
    return broken + [
        n for n, kind, default in now if n not in known and default is None and "VAR" not in kind
    ]


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (["a POSITIONAL_OR_KEYWORD 0", "b KEYWORD_ONLY 1", "c KEYWORD_ONLY 2"], []),
        (["a POSITIONAL_OR_KEYWORD"], ["b"]),
        (["a KEYWORD_ONLY", "b KEYWORD_ONLY 1"], ["a"]),
        (["b POSITIONAL_OR_KEYWORD 1", "a POSITIONAL_OR_KEYWORD 0"], ["a"]),
        (["a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY 2"], ["b"]),
        (["a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY 1", "c KEYWORD_ONLY"], ["c"]),
    ],
)
def test_the_fence_notices_a_break(now, broken):
    assert broken_calls(["a POSITIONAL_OR_KEYWORD", "b KEYWORD_ONLY 1"], now) == broken


def test_every_public_name_and_signature_holds(released, today):
    assert not released["library"].keys() - today["library"].keys()
    broken = {
        name: broken_calls(before, today["library"][name] or [])
        for name, before in released["library"].items()
        if before is not None
    }
    assert not {name: arguments for name, arguments in broken.items() if arguments}


def test_every_command_and_flag_holds(released, today):
    for command, before in released["commands"].items():
        now = today["commands"][command]
        assert {flag: now.get(flag) for flag in before} == before
        assert not [flag for flag in now.keys() - before.keys() if now[flag]["required"]]


def test_every_route_holds(released, today):
    for route, methods in released.get("routes", {}).items():  # version 1 had no server
        assert set(methods) <= set(today["routes"][route]), route


def test_every_chapter_keeps_its_parameters(released, today):
    for chapter, before in released["chapters"].items():
        now = {name: today["chapters"][chapter][name] for name in before}
        # PerDefect takes whatever a float did, and a list in brackets too.
        for name, (kind, *rest) in now.items():
            assert before[name] in ([kind, *rest], [kind.replace("PerDefect", "float"), *rest]), name


def test_the_program_in_the_guide_of_version_1_runs():
    from piperel import AccuracyWarning, RangeWarning, reliability
    from piperel.physics import burst

    variables = {"depth": reliability.normal(mean=5, sd=0.5), "pressure": reliability.gumbel(mean=9, sd=0.6)}

    def margin(depth, pressure):
        pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 520, "length_mm": 150}
        return burst.failure_pressure("dnv", **pipe, depth_mm=depth.clip(0, 8)) - pressure

    result = reliability.failure_probability(margin, variables, rng=1)
    assert 0 < result.interval[0] < result.pf < result.interval[1] < 1
    assert issubclass(AccuracyWarning, UserWarning) and issubclass(RangeWarning, UserWarning)
