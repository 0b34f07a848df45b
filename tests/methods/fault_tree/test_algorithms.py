"""The reference's two algorithms and the decision diagram, each against brute force."""

import math
import random
from itertools import combinations

import pytest

import sheetgen
from sheetgen import limits, pipeline
from sheetgen.methods.fault_tree import elimination
from sheetgen.methods.fault_tree.diagram import functions
from tests.methods.fault_tree import trees
from tests.methods.fault_tree.trees import brute_force, by_gate, random_tree, top_of, tree
from tests.support import close, refusal

VOTE = tree({f"e{i}": 0.1 for i in range(30)}, top=[5, *(f"e{i}" for i in range(30))])


def diagram_of(study):
    """Its rows worked out here, and the diagram."""
    inputs = pipeline.load(study, {})[1]
    fails = [0, 1]
    for node in inputs.diagram.nodes[2:]:
        p = fails[node.module] if node.module else inputs.events[node.leaf].probability
        fails.append(p * fails[node.high] + (1 - p) * fails[node.low])
    return fails, inputs.diagram


@pytest.mark.parametrize("algorithm", ["elimination", "pairs taken out", "expansion"])
def test_the_reference_agrees_with_brute_force(monkeypatch, algorithm):
    if algorithm == "expansion":
        monkeypatch.setattr(limits, "PLANNING_STEPS", 0)
    else:
        monkeypatch.setattr(limits, "EXPANSION_STEPS", -1)
    if algorithm == "pairs taken out":
        network = elimination._network

        def rewritten(gates, chance, budget):
            return network(elimination._pairs_taken_out(gates, chance, budget), chance, budget)

        monkeypatch.setattr(elimination, "_network", rewritten)
    for rng in map(random.Random, range(40)):
        chances, logic = random_tree(rng, rng.randint(3, 6), rng.randint(1, 12), trees.KINDS)
        results = sheetgen.calculate(tree(chances, **logic))
        assert by_gate(results) == close(brute_force(chances, logic))
        slopes = [
            top_of(chances | {e: 1}, logic) - top_of(chances | {e: 0}, logic) for e in chances
        ]
        assert list(results.birnbaum_importance) == close(slopes, abs=1e-13)


@pytest.mark.parametrize("sifted", [False, True])
def test_the_diagram_agrees_with_brute_force(monkeypatch, sifted):
    if sifted:  # no order wins the race, so the events are moved while the gates are added
        monkeypatch.setattr(functions, "_RACES", (0,))
        monkeypatch.setattr(functions, "_FIRST_SIFTING", 2)
        monkeypatch.setattr(functions, "_WORKING_NODES", 2_000)
    for rng in map(random.Random, range(8 if sifted else 60)):
        chances, logic = random_tree(rng, rng.randint(3, 7), rng.randint(1, 14), trees.KINDS)
        chances = {name: rng.random() for name in chances}
        (fails, diagram), totals = diagram_of(tree(chances, **logic)), brute_force(chances, logic)
        rows = diagram.roots | {list(logic)[-1]: diagram.top}
        assert {g: fails[row] for g, row in rows.items()} == close({g: totals[g] for g in rows})
        assert not diagram.left_out


def test_the_cut_sets_are_the_likeliest_for_the_house_events_as_they_stand():
    for rng in map(random.Random, range(60)):
        chances, logic = random_tree(rng, rng.randint(5, 9), rng.randint(1, 9))
        houses = {
            name: rng.random() < 0.5 for name in rng.sample(sorted(chances), rng.randint(0, 2))
        }
        chances = {name: p for name, p in chances.items() if name not in houses}
        switches = [{"name": name, "state": on} for name, on in houses.items()]
        results = sheetgen.calculate(tree(chances, **logic), house_events=switches or [])
        likeliest = trees.cut_set_chances(chances, logic, [h for h, on in houses.items() if on])
        assert list(results.get("cut_set_probability", [])) == close(likeliest[:20])


def test_a_tree_too_wide_to_eliminate_is_expanded():
    """Any two of 32 events, written out pair by pair."""
    chances = {f"e{i}": 0.01 for i in range(32)}
    pairs = {f"{a}{b}": ["and", a, b] for a, b in combinations(chances, 2)}
    results = sheetgen.calculate(tree(chances, **pairs, top=["or", *pairs]))
    assert results.top_probability == close(1 - 0.99**32 - 32 * 0.01 * 0.99**31)


def test_a_bad_order_of_listing_does_not_matter():
    """With every a before every b, the diagram of these pairs would have 2^40 nodes."""
    chances = {f"{letter}{i}": 0.1 for letter in "ab" for i in range(40)}
    pairs = {f"g{i}": ["and", f"a{i}", f"b{i}"] for i in range(40)}
    logic = {"any a": ["or", *list(chances)[:40]], "pair": ["or", *pairs]}
    fails, diagram = diagram_of(tree(chances, **pairs, **logic, top=["and", "any a", "pair"]))
    assert fails[diagram.top] == close(1 - 0.99**40)
    assert len(diagram.nodes) < 500


def test_a_long_ladder_fits_although_there_is_no_time_to_sift_it_all(monkeypatch):
    """Three neighbours in a row of 400, against a walk along the row."""
    monkeypatch.setattr(limits, "DIAGRAM_STEPS", 1_000_000)
    monkeypatch.setattr(functions, "_WORTH_SIFTING", 0)
    chances = {f"e{i}": 0.1 for i in range(400)}
    rungs = {f"g{i}": ["and", f"e{i}", f"e{i + 1}", f"e{i + 2}"] for i in range(398)}
    fails, diagram = diagram_of(tree(chances, **rungs, top=["or", *rungs]))
    runs = [1, 0, 0]
    for _ in chances:
        runs = [0.9 * sum(runs), 0.1 * runs[0], 0.1 * runs[1]]
    assert fails[diagram.top] == close(1 - sum(runs))


@pytest.mark.parametrize(("limit", "value"), [("DIAGRAM_NODES", 40), ("DIAGRAM_STEPS", 500)])
def test_a_tree_with_no_diagram_is_calculated_but_not_built(monkeypatch, build, limit, value):
    monkeypatch.setattr(limits, limit, value)
    results = sheetgen.calculate(VOTE)
    assert results.top_probability == close(
        sum(math.comb(30, k) * 0.1**k * 0.9 ** (30 - k) for k in range(5, 31))
    )
    assert "no cut sets" in results.warnings[0]
    with pytest.raises(sheetgen.InputError, match="fits no workbook"):
        build(VOTE)


def test_a_tree_beyond_both_algorithms_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ENTRIES", 10)
    monkeypatch.setattr(limits, "EXPANSION_STEPS", 10)
    assert "too interwoven" in refusal(VOTE)
