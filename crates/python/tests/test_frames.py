"""A data frame gives what the same table gives as a file."""

import pickle
from pathlib import Path

import eonsim
import numpy as np
import pandas as pd
import pytest
from common import SMALL, small

PAIRS = pd.DataFrame({"source": [1, 2, 14], "target": [2, 9, 3], "weight": [3, 1, 0.5]})
SQUARE = np.zeros((14, 14))
SQUARE[PAIRS.source - 1, PAIRS.target - 1] = PAIRS.weight
NAMES = [str(node) for node in range(1, 15)]
TRACE = pd.DataFrame(
    {"arrival": [0, 1.5, 2, 4], "holding": [3, 0.5, 9, 1], "source": 1, "target": 2, "slots": 24}
)
TIMED = TRACE.assign(
    arrival=pd.Timestamp("2024-01-01 23:59:59") + pd.to_timedelta(TRACE.arrival, unit="s"),
    holding=pd.to_timedelta(TRACE.holding, unit="s"),
)


@pytest.mark.parametrize(
    "frame",
    [
        PAIRS,
        PAIRS.astype(float),
        PAIRS.set_axis([7, 2, 5]),
        PAIRS.set_index(["source", "target"]),
        PAIRS.groupby(["source", "target"]).weight.sum(),
        PAIRS.pivot(index="source", columns="target", values="weight"),
        pd.DataFrame(SQUARE),
        pd.DataFrame(SQUARE, columns=NAMES),
        pd.DataFrame(SQUARE, index=NAMES, columns=NAMES).iloc[::-1],
        pd.DataFrame(SQUARE, index=range(1, 15), columns=range(1, 15)).iloc[::-1],
    ],
)
def test_a_matrix(frame):
    Path("pairs.csv").write_text("source,target,weight\n1,2,3\n2,9,1\n14,3,0.5\n")
    expected = small({"traffic.matrix": "pairs.csv"}).run().summary
    assert small({"traffic.matrix": frame}).run().summary == expected


@pytest.mark.parametrize(
    "frame",
    [
        TRACE,
        TRACE.set_index("arrival"),
        TIMED,
        TIMED.set_index("arrival"),
        TIMED.assign(arrival=TIMED.arrival - TIMED.arrival[0]),
    ],
)
def test_a_trace(frame):
    keys = {"traffic": {"trace": frame}, "policies": [{"routing": "ksp", "k": 1}], "run": {}}
    scenario = eonsim.Scenario({**SMALL, **keys})
    (row,) = scenario.run(out="out").summary
    assert (row["requests"], row["blocked"]) == (4, 2)
    Path("resolved.toml").write_text(scenario.resolved)
    for again in (eonsim.Scenario("resolved.toml"), pickle.loads(pickle.dumps(scenario))):
        assert again.run().summary == [row]


def test_a_list_of_links():
    links = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c, d"], "km": [10, 20.5]})
    network = small({"network.topology": links}).simulation().network
    assert (network.nodes, network.km.tolist()) == (["a", "b", "c, d"], [10, 10, 20.5, 20.5])


def test_a_fault_is_named_by_its_key_and_line():
    with pytest.raises(eonsim.InputError, match=r"traffic\.matrix\.csv:4"):
        small({"traffic.matrix": PAIRS.replace(14, 99)})
