import csv
import pickle

import eonsim
import pytest
from common import SMALL, first_fit, rows, small

VARY = {"network.topology": ["nsfnet", "euro28"], "network.slots": [16, 24]}


def varied():
    return eonsim.Scenario({**SMALL, "vary": VARY})


@pytest.mark.parametrize("jobs", [None, 2])
def test_each_row_is_that_of_the_run_with_its_values_set(jobs):
    summary = varied().run({"mine": first_fit}, jobs=jobs).summary
    assert len(summary) == 16
    for start in range(0, 16, 4):
        settings = {key: summary[start][key] for key in VARY}
        alone = small(settings).run({"mine": first_fit}).summary
        assert summary[start : start + 4] == [{**row, **settings} for row in alone]


def test_a_function_is_averaged_and_logged_on_each_graph(tmp_path):
    graphs = {
        "network.topology": {"gabriel": {"nodes": 8}},
        "average.network.topology.gabriel.seed": range(1, 4),
    }
    results = small(graphs).run({"mine": first_fit}, log=tmp_path / "log.csv")
    assert rows(results, "mine") == rows(results, "ksp")
    assert results.summary[0]["averaged"] == 3
    assert pickle.loads(pickle.dumps(results)).summary == results.summary
    with open(tmp_path / "log.csv") as log:
        events = list(csv.DictReader(log))
    ours, theirs = (
        [(it["network.topology.gabriel.seed"], it["path"]) for it in events if it["policy"] == name]
        for name in ["mine", "ksp"]
    )
    assert ours == theirs


def test_a_simulation_needs_one_variant():
    with pytest.raises(eonsim.InputError, match="needs one scenario"):
        varied().simulation()
    one = eonsim.Scenario(varied(), set={"network.topology": "euro28", "network.slots": 16})
    assert len(one.simulation().network.nodes) == 28


def test_a_varied_key_is_drawn():
    figure = varied().run().plot(x="network.slots", series=["load"], panels=["network.topology"])
    assert ">ksp, load 30<" in figure.svg
    assert ">topology: euro28<" in figure.svg
