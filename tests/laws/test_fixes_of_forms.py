"""Law 3 on the page: the button under a refusal lifts that refusal, and the file is then read rightly."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from piperel.runner.chapters import get_chapter
from piperel.serve import fixes
from piperel.serve.form import Form
from server import PIPE

few = settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
CASE = PIPE | {"wall_mm": "10"}
# Marks that mean something in YAML, JSON or HTML.
AWKWARD = st.sampled_from(["Tiefgang", "Zorp: one, two", 'the "real" one', "<b>{x}", "a=b #1", "Syvyys ä"])


def apply(pages, chapter, fields, field):
    """Press the button, which must show what it does. Returns the page after that."""
    refused = pages.post(f"/rerun/{chapter}", fields)
    assert refused.refusal(field), refused.text
    (button,) = refused.page.select(".offer button")
    shown = refused.page.find(id=button["aria-describedby"]).code.get_text()
    form = pages.post(f"/rerun/{chapter}", refused.fields | {button["name"]: button["value"]})
    assert form.status == 200 and not form.refusal(field) and not form.page.select(".offer"), form.text
    return shown, form


def greatest(form, kind, quantity):
    rows = form.page.select(f"#file-{kind} [aria-label^=Ranges] tr")
    return next(float(row("td")[3].get_text()) for row in rows if row.td.get_text() == quantity)


@few
@given(AWKWARD, st.lists(st.integers(5, 60), min_size=3, max_size=5, unique=True), st.booleans())
def test_a_proposed_column_is_applied(in_process, header, depths_pct, length_is_named):
    quoted = '"' + f"{header} [%]".replace('"', '""') + '"'
    rows = "".join(f"{10 * place},{depth},3\n" for place, depth in enumerate(depths_pct))
    table = f"distance_m,{quoted},{'AX' if length_is_named else 'length_cm'}\n{rows}"
    fields = {
        "listing": ("a.csv", table.encode()),
        "columns": "{length: 'AX [cm]'}" * length_is_named,
        **CASE,
    }
    shown, form = apply(in_process, "inspection", fields, "listing")
    assert header.split('"')[0] in shown and "AX" not in shown
    assert greatest(form, "listing", "depth_pct") == max(depths_pct)
    assert greatest(form, "listing", "length_mm") == 30


@few
@given(st.lists(st.integers(1995, 2030), min_size=2, max_size=3, unique=True))
def test_a_proposed_run_is_applied(in_process, years):
    rows = "".join(f"{m},{(year - 1990) / 10},30,{year}\n" for year in years for m in (5, 50))
    table = f"distance_m,depth_mm,length_mm,year\n{rows}".encode()
    shown, form = apply(in_process, "inspection", {"listing": ("a.csv", table), **CASE}, "listing")
    assert shown == f"only: {{year: {max(years)}}}" and "2 anomalies" in form.text
    assert greatest(form, "listing", "depth_mm") == (max(years) - 1990) / 10


@few
@given(
    st.sets(
        st.sampled_from(["Dent,", "Crack colony,", "Gouge,", "Girth weld,crack suspected", "Zorp 7,"]),
        min_size=1,
    )
)
def test_the_menus_settle_every_row_that_blocks_and_only_when_used(in_process, others):
    rows = "".join(f"{20 + 7 * place},,,{row}\n" for place, row in enumerate(sorted(others)))
    table = f"distance_m,depth_mm,length_mm,feature,comment\n5,2,30,Metal loss,\n{rows}".encode()
    form = in_process.post("/rerun/inspection", {"listing": ("a.csv", table), **CASE})
    read_again = form.fields | {"_action": "read listing"}
    assert in_process.post("/rerun/inspection", read_again).page.select(".pr-blocking")
    declared = {menu["name"]: "assessed elsewhere" for menu in form.page.select(".word select")}
    form = in_process.post("/rerun/inspection", read_again | declared)
    assert "1 anomaly" in form.text and not form.page.select(".pr-blocking, .word")


def test_a_proposed_word_is_applied_beside_the_users_own(in_process):
    table = b"distance_m,depth_mm,length_mm,feature\n0,,,Zorp\n5,2,30,Blip\n12,,,Zorp\n"
    fields = {"listing": ("a.csv", table), "words": "{Zorp: weld}", **CASE}
    shown, form = apply(in_process, "inspection", fields, "listing")
    assert shown == "words: {Blip: metal loss}" and form.fields["words"] == "{Zorp: weld, Blip: metal loss}"
    assert greatest(form, "listing", "depth_mm") == 2 and not form.page.select(".pr-blocking")


def test_the_earlier_runs_fix_goes_to_its_own_settings(in_process):
    table = "distance_m,{},length_mm\n0,20,30\n10,35,30\n20,12,30\n"
    files = {"earlier_listing": ("a.csv", table.format("Tiefgang [%]").encode())}
    files["listing"] = "b.csv", table.format("depth [%]").encode()
    _, form = apply(in_process, "growth", files | CASE, "earlier_listing")
    assert form.fields["earlier_columns.depth"] and not form.fields["columns.depth"]
    assert greatest(form, "earlier_listing", "depth_pct") == 35


@pytest.mark.parametrize(
    "fix",
    [{"columns": {"depth": "?"}}, {"columns": {"depth": "d [?]", "length": "l"}}, {"strength": "UTS"}, {}],
)
def test_no_button_is_offered_for_a_fix_that_it_could_not_finish(fix):
    assert fixes.offer(Form(get_chapter("inspection")), fix) is None


def test_a_fix_that_a_run_proposes_is_applied(server):
    gas = "{Methane: 93, Ethane: 5, C02: 2}"
    refused = server.wait(server.start("hydrate_profile", {"gas": gas}))
    (button,) = refused.page.select(".offer button")
    form = server.post("/rerun/hydrate_profile", refused.fields | {"_action": button["value"]})
    assert "The proposal is filled in" in form.text and form.fields["gas"] != gas
    run = server.start("hydrate_profile", form.fields)
    assert server.wait(run, ("running",)).page.select(".pr-status")
    server.post(f"{run}/cancel")
