"""Options and swings from the reference, and what is said of them."""

import json
import subprocess
import sys
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import sheetgen
from sheetgen import methods, pipeline
from sheetgen.cli import app
from sheetgen.what_if import options, swings, wording
from tests.support import SAMPLES, close, refusal
from tests.what_if.boilers import OVERHAUL, PLANT, RETIRE, UNITS, UPKEEP, lolp

VALVE = {"name": "Valve", "voting": "1oo1", "rate": "1e-6/h", "test_interval": "1 year", "mttr": 0}
TRIP = {"method": "safety-function", "groups": [VALVE]}


def said(study, **keys):
    found = sheetgen.calculate(study, **keys).what_if
    return wording.on_options(found, wording.Voice("it"))


def swings_of(study, **keys):
    results = sheetgen.calculate(study, **({"sensitivity": 0.2} | keys))
    rows = results.what_if_json()["sensitivity"]
    return {(one["input"], one["row"]): (one["low"], one["high"]) for one in rows}, results.notes


def test_every_verb_applies_in_its_order():
    option = {
        "name": "All",
        "add": {"units": [{"name": "B1", "capacity": 70, "forced_outage_rate": 0.2}]},
        "remove": {"units": ["B1"]},
        "change": {"units": [{"name": "B2", "forced_outage_rate": 0.02}]},
        "scale": {"units": {"forced_outage_rate": 0.5}},
        "set": {"demand_scale": 1.1},
        "cost": 500,
    }
    row = sheetgen.calculate(PLANT, options=[option]).options.iloc[0]
    assert row["lolp"] == row["value"] == close(lolp((60, 45, 70), (0.01, 0.025, 0.1), 110))
    assert row["improvement"] == close(lolp() - row["lolp"])
    assert "B2: Forced outage rate from 0.08 to 0.02." in row["changes"]


def test_an_option_may_use_any_unit_and_another_way_to_state_a_figure():
    new = {"name": "Valve", "test_interval": "13 weeks", "rate_du": "500 FIT"}
    tried = sheetgen.calculate(TRIP, options=[{"name": "x", "change": {"groups": [new]}}])
    assert tried.options.pfd[0] == close(500e-9 * 13 * 168 / 2)


def test_the_cost_is_for_each_unit_of_improvement_on_the_better_side():
    costed = [one | {"cost": 100} for one in (OVERHAUL, RETIRE)]
    frame = sheetgen.calculate(PLANT, options=costed).options
    assert frame.cost_per_improvement[0] == close(100 / (lolp() - lolp(rates=(0.04, 0.01, 0.05))))
    assert frame.cost_per_improvement.isna()[1]
    frame = sheetgen.calculate(PLANT, options=costed, compare="mean_capacity").options
    assert frame.cost_per_improvement[0] == close(100 / (60 * 0.07))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"options": [OVERHAUL, UPKEEP]}, "The best option is 'Upkeep'. It lowers"),
        ({"options": [RETIRE]}, "No option improves it."),
        ({"options": [{"name": "x", "set": {"demand_scale": 1.01}}]}, "No option makes a diff"),
        ({"options": [UPKEEP, UPKEEP | {"name": "Twin"}]}, "are 'Upkeep' and 'Twin'. Each"),
        ({"options": [RETIRE, UPKEEP], "compare": "installed_capacity"}, "The options take it"),
        (
            {"options": [RETIRE, UPKEEP], "compare": "installed_capacity", "better": "lower"},
            "The best option is 'Retire'",
        ),
        (
            {"options": [OVERHAUL | {"cost": 1}, UPKEEP | {"cost": 9}]},
            "The best value for its cost is 'Overhaul'.",
        ),
    ],
)
def test_the_sentence_claims_no_more_than_is_known(keys, words):
    assert words in said(PLANT, **keys)


def test_no_best_value_is_named_while_a_helpful_option_has_no_cost():
    third = {"name": "Less load", "set": {"demand": 50}}
    assert "value" not in said(PLANT, options=[OVERHAUL | {"cost": 1}, UPKEEP | {"cost": 9}, third])


@pytest.mark.exhaustive
def test_the_luck_of_sampled_orders_ranks_no_option():
    def faster(name, factor):
        return {"name": name, "scale": {"events": {"ttr": factor}}}

    pump = SAMPLES / "feed-pump.toml"
    assert "No option clearly" in said(pump, sensitivity=None, options=[faster("a", 0.98)])
    both = [faster("a", 0.5), faster("b", 0.51)]
    assert "too close to rank" in said(pump, sensitivity=None, options=both)


def test_under_a_ceiling_a_lower_level_is_better():
    faster = [{"name": "x", "scale": {"events": {"ttr": 0.5}}}]
    keys = {"compare": "mean_availability", "options": faster}
    assert "raises" in said("pmf", **keys)
    assert "No option improves" in said("pmf", goal_type="at_most", **keys)


@pytest.mark.parametrize("typed", ["SÜD  STRASSE", "Su\u0308d Straße"])
def test_an_option_finds_a_row_however_its_name_is_encoded(typed):
    units = [UNITS[0] | {"name": "Süd Straße"}, *UNITS[1:]]
    option = {"name": "Fewer", "remove": {"units": [typed]}}
    row = sheetgen.calculate(PLANT, units=units, options=[option]).options.iloc[0]
    assert row["lolp"] == close(sheetgen.calculate(PLANT, units=UNITS[1:]).lolp)


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ({"remove": {"units": ["B9"]}}, "has no row 'B9'"),
        ({"remove": {"unit": ["B1"]}}, "Did you mean 'units'?"),
        ({"sensitivity": 0.2}, "move it above the first option"),
        ({"chnage": {}}, "Did you mean 'change'?"),
        ({"change": {"units": [{"name": "B1", "capcity": 1}]}}, "Did you mean 'capacity'?"),
        ({"change": {"units": [{"capacity": 1}]}}, "does not say which row"),
        ({"change": {"units": [{"name": "B1", "capacity": -1}]}}, "out of range"),
        ({"add": {"units": [UNITS[0]]}}, "has 'B1' already"),
        ({"add": {"units": [{"name": "B3", "capacity": 5}]}}, "needs availability"),
        ({"set": {"demand": "load.csv"}}, "cannot read a file"),
        ({"set": {"demand": {"file": "load.csv"}}}, "cannot read a file"),
        ({"set": {"time_unit": "day"}}, "same for every option"),
        ({"scale": {"units": {"mttr": 2}}}, "no row of units has a figure for mttr"),
        ({"scale": {"units": {"capacity": "half"}}}, "is not a factor"),
        ({"scale": {"units": {"name": 2}}}, "is not a figure"),
        ({"remove": {"units": ["B1", "B2", "HRSG"]}}, "has no rows"),
        ({"cost": "dear"}, "is not a number"),
    ],
)
def test_a_bad_option_is_refused_by_its_name(option, words):
    message = refusal(PLANT, options=[UPKEEP, {"name": "Plan B", **option}])
    assert "option 'Plan B'" in message
    assert words in message


def test_other_faults_are_refused():
    assert "two are called" in refusal(PLANT, options=[UPKEEP, UPKEEP])
    assert "Did you mean 'lole'?" in refusal(PLANT, compare="lolee")
    assert "gives no figure for risk_cost" in refusal(PLANT, compare="risk_cost")
    assert "below 1" in refusal(PLANT, sensitivity=20)
    assert "Did you mean 'Upkeep'?" in refusal(PLANT, options=[UPKEEP], option="Upkep")
    from_log = {"name": "x", "scale": {"outages": {"duration": 0.5}}}
    assert "does hold: events" in refusal(SAMPLES / "feed-pump.toml", options=[from_log])


def test_an_option_that_cannot_be_done_as_written_is_warned_of():
    units = [*UNITS[:2], {"name": "HRSG", "capacity": 45, "availability": 0.95}]
    option = {"name": "Neglect", "scale": {"units": {"forced_outage_rate": 20}}}
    results = sheetgen.calculate(PLANT, units=units, options=[option])
    assert results.options.lolp[0] == close(lolp(rates=(0.8, 1, 0.05)))
    held, skipped = results.warnings
    assert held == "Option 'Neglect': Forced outage rate of B2 would pass 1, and was held there."
    assert "empty for HRSG" in skipped


def test_swings_are_of_single_inputs_whole_columns_and_named_cells():
    found, _ = swings_of(PLANT)
    assert found["demand_scale", None] == close((lolp(demand=80), lolp(demand=120)))
    assert found["units_capacity", "HRSG"] == close((lolp((60, 60, 36)), lolp((60, 60, 54))))
    both = lolp(rates=(0.032, 0.064, 0.04)), lolp(rates=(0.048, 0.096, 0.06))
    assert found["units_forced_outage_rate", None] == close(both)
    widths = [max(*pair, lolp()) - min(*pair, lolp()) for pair in found.values()]
    assert widths == close(sorted(widths, reverse=True))


def test_twin_units_share_a_run_unless_a_plan_tells_them_apart():
    twins = [UNITS[0], UNITS[0] | {"name": "B2"}, UNITS[2]]
    found, _ = swings_of(PLANT, units=twins)
    assert found["units_forced_outage_rate", "B2"][1] == close(lolp(rates=(0.04, 0.048, 0.05)))
    found, _ = swings_of(PLANT, units=twins, maintenance=[{"unit": "B2", "first": 1, "last": 1}])
    assert found["units_forced_outage_rate", "B2"][1] == close(lolp(rates=(0.04, 1, 0.05)))
    assert found["units_forced_outage_rate", "B1"][1] == close(lolp(rates=(0.048, 1, 0.05)))


def test_counts_settings_and_seeds_stay():
    assert {name for name, _ in swings_of("pmf")[0]} == {"events_tbf", "events_ttr"}
    assert {name for name, _ in swings_of("dual-loop", target_mttf=9)[0]} == {
        "mttr",
        "common_mode",
        "components_rate",
    }
    assert ("demand_fraction", None) not in swings_of("copt")[0]


def test_a_coverage_moves_by_its_complement_and_is_held_in_range():
    groups = [VALVE | {"diagnostic_coverage": 0.1}]
    found, notes = swings_of(TRIP, groups=groups)
    assert found["groups_diagnostic_coverage", "Valve"] == close((4.38e-3, 4.38e-3 * 0.72))
    assert "would pass 0, and was held there" in notes[0]


def test_an_invalid_swing_has_no_figure_and_is_said():
    found, notes = swings_of("replacement", rate_upper="7 per 1e6 h", draws=0)
    assert found["rate_mean", None][0] > 0
    assert found["rate_mean", None][1] is None
    assert any("Mean rate when raised is not valid" in note for note in notes)


def test_long_or_costly_tables_keep_to_whole_columns_and_say_so():
    found, notes = swings_of(SAMPLES / "protective-devices.toml")
    assert {row for _, row in found} == {None}
    assert "Only whole columns" in " ".join(notes)
    fleet = [UNITS[0] | {"name": f"U{i}", "capacity": 100.001 + 1.013 * i} for i in range(50)]
    levers, notes = swings.levers(*pipeline.load(PLANT, {"units": fleet}))
    assert {lever.row for lever in levers} == {""}
    assert "would take too long" in " ".join(notes)


@pytest.mark.parametrize("sample", ["ten-units", "plant-failures"])
def test_sampled_orders_are_the_same_in_every_option(sample):
    _, study = pipeline.load(
        SAMPLES / f"{sample}.toml",
        {"options": [{"name": "x", "scale": {"events": {"tbf": 1.7}}}], "room": None},
    )
    assert study.ordering.fixed
    variant = options.apply(study, study.options[0]).study
    for mine, theirs in zip(variant.ordering.orders, study.ordering.orders, strict=True):
        assert mine.tolist() == theirs.tolist()


def test_a_column_is_compared_at_the_row_that_is_named():
    removal = {"name": "x", "remove": {"groups": ["Vent valve"]}}
    found = sheetgen.calculate(
        "safety-function", compare="group_pfd[vent valve]", options=[removal]
    )
    assert found.what_if.built == found.group_pfd[2]
    assert found.what_if.options[0].figure is None
    found = sheetgen.calculate("pmf", compare="miss_probability[3]")
    assert found.what_if.built == found.miss_probability[2]


@pytest.fixture
def spares(monkeypatch):
    monkeypatch.setattr(methods, "_registered", {})
    monkeypatch.setattr(methods, "files_loaded", [])
    methods.load_files([SAMPLES / "methods/spares.py"])
    return methods.find("spares")


def test_an_authors_method_has_it_with_no_code(spares, build):
    more = {"name": "More", "change": {"parts": [{"name": "Impeller", "stock": 2}]}}
    built = build("spares", options=[more], sensitivity=0.1)
    found, chances = built.results.what_if, built.results.p_no_stockout
    assert (found.compared.name, found.row) == ("p_no_stockout", "Impeller")
    assert (found.options[0].row, found.options[0].figure) == ("Mechanical seal", close(chances[0]))
    assert sorted(chances)[1] == chances[0]  # it is the next most likely to run out
    assert "best" not in wording.on_options(found, wording.Voice("it"))
    assert sheetgen.verify(built, engine="formualizer").ok


def test_a_reference_that_does_not_repeat_itself_is_refused(spares):
    drift = iter(range(1, 9))
    methods.add(replace(spares, reference=lambda study: {"total": next(drift)}, compare="total"))
    with pytest.raises(sheetgen.MethodError, match="With nothing changed"):
        sheetgen.calculate("spares", sensitivity=0.1)


def test_calc_prints_them_and_gives_them_as_json():
    command = ["calc", str(SAMPLES / "tank-overfill.toml")]
    text = CliRunner().invoke(app, command).stdout
    assert "The best option is 'A second valve'" in text
    assert "groups_rate_du" in text
    document = json.loads(CliRunner().invoke(app, [*command, "--json"]).stdout)
    alone = json.loads(CliRunner().invoke(app, [*command, "--json", "--option=more tests"]).stdout)
    assert document["options"][1]["results"] == alone["results"]
    assert list(document["sensitivity"][0]) == ["input", "row", "low", "high"]
    assert alone["options"] == alone["sensitivity"] == []


def test_a_group_of_a_split_leaves_out_an_option_that_is_for_another(tmp_path):
    (tmp_path / "units.csv").write_text("Site,Unit,Capacity,FOR\nA,B1,60,0.1\nB,B2,60,0.2\n")
    (study := tmp_path / "s.toml").write_text(
        'method = "copt"\nunits = "units.csv"\ndemand = 50\n[[options]]\nname = "Mend B2"\n'
        'change = { units = [{ name = "B2", forced_outage_rate = 0.05 }] }\n'
    )
    done = CliRunner().invoke(app, ["calc", str(study), "--split", "Site", "--json"])
    one, other = json.loads(done.stdout)
    assert one["options"] == []
    assert "option 'Mend B2'" in one["warnings"][-1]
    assert other["options"][0]["value"] == close(0.05)


@pytest.mark.exhaustive
def test_a_study_without_the_keys_loads_none_of_it():
    code = "import sheetgen, sys; sheetgen.calculate('poisson'); print(*sys.modules)"
    assert "sheetgen.what_if" not in subprocess.check_output(
        [sys.executable, "-c", code], text=True
    )
