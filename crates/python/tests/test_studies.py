import csv
import pickle
import signal
import subprocess
import sys
from pathlib import Path

import eonsim
import networkx as nx
import numpy as np
import pytest
from common import SMALL, first_fit, rows, small


def command(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "eonsim", *arguments], capture_output=True, text=True
    )


def test_a_run_is_the_command_lines():
    settings = {"traffic.loads": np.array([0.2, 0.3]), "run.replications": np.int64(2)}
    results = eonsim.Scenario("euro28", set=settings).run(out="ours")
    flags = ["--set=traffic.loads=[0.2, 0.3]", "--set=run.replications=2"]
    assert command("run", "euro28", "--out=theirs", *flags).returncode == 0
    assert Path("ours/summary.csv").read_text() == Path("theirs/summary.csv").read_text()
    with open("theirs/summary.csv") as file:
        stored = list(csv.DictReader(file))
    assert [list(row) for row in stored] == [list(row) for row in results.summary]
    assert [float(row["blocking"]) for row in stored] == list(results.to_pandas()["blocking"])
    assert eonsim.load("theirs").summary == results.summary


def test_an_error_has_the_command_lines_message():
    Path("bad.toml").write_text("[network]\ntopology = 'nsfnet'\nslotz = 4\n")
    with pytest.raises(eonsim.InputError, match=r"bad\.toml:3") as raised:
        eonsim.Scenario("bad.toml")
    checked = command("check", "bad.toml")
    assert (checked.returncode, checked.stderr) == (2, f"error: {raised.value}\n")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: eonsim.Scenario(3), "no path"),
        (lambda: eonsim.Scenario({**SMALL, "trafic": {"loads": 1}}), "trafic"),
        (lambda: small({"run.seed": None}), "run.seed"),
        (lambda: small({"network.slots": 0}), "slots"),
        (lambda: small().run([first_fit]), "give a dict"),
        (lambda: small().run({"mine": "ksp"}), "cannot be called"),
        (lambda: small().run({"": first_fit}), "the name"),
        (lambda: small().run(jobs=0), "jobs"),
        (lambda: small().run(shard=(2, 2), out="a"), "shard"),
        (lambda: small().run(shard=(0, 2)), "give `out`"),
        (lambda: small().capacity(2), "not a probability"),
        (lambda: small().run().plot("plot.doc"), "extension"),
        (lambda: small().run().plot(y="luck"), "luck"),
        (lambda: small().run().plot(scale="cubic"), "cubic"),
        (lambda: small().run().plot(width="88"), "width: a length"),
        (lambda: small().run().plot(only="nobody"), "nobody"),
        (lambda: small().run().plot(y_range=(0, None)), "log axis"),
        (lambda: eonsim.load("nowhere"), "nowhere"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(eonsim.InputError, match=message):
        call()


def test_a_networkx_graph_is_a_topology():
    graph = nx.MultiGraph()
    graph.add_edge("Köln", 'a "b"', length=np.float32(100))
    graph.add_edge("Köln", 'a "b"', length=250)
    graph.add_edge('a "b"', (0, 1), length=np.int64(30))
    scenario = small({"network.topology": graph})
    network = scenario.simulation().network
    assert network.nodes == ["Köln", 'a "b"', "(0, 1)"]
    assert network.km.tolist() == [100, 100, 250, 250, 30, 30]
    Path("resolved.toml").write_text(scenario.resolved, encoding="utf-8")
    assert eonsim.Scenario("resolved.toml").run().summary == scenario.run(out="graph").summary
    with pytest.raises(eonsim.InputError, match="no length"):
        eonsim.Scenario({**SMALL, "network": {"topology": nx.path_graph(3), "slots": 8}})


def test_equal_numbers_are_one_node_of_a_graph():
    graph = nx.MultiGraph()
    graph.add_nodes_from([1, 2, 3])
    graph.add_edges_from([(1.0, 2.0), (2.0, np.int64(3)), (2, 3)], km=50)
    nx.set_edge_attributes(graph, 0, "key")
    network = small({"network.topology": graph}).simulation().network
    assert (network.nodes, sum(network.km)) == (["1", "2", "3"], 300)


def test_a_key_of_a_graph_that_is_not_used_is_named():
    graph = nx.Graph([(1, 2, {"km": 50, "zork": 7})])
    with pytest.warns(eonsim.InputWarning, match="`zork`"):
        small({"network.topology": graph})


def test_capacity_is_erlang_b():
    link = {"network": {"topology": nx.path_graph(2), "slots": 10, "default_km": 1}}
    scenario = eonsim.Scenario({**link, "traffic": {"loads": 5, "slots": 1}})
    (found,) = scenario.capacity(0.01)
    assert found["load"] == pytest.approx(4.461, rel=0.02)
    assert scenario.capacity(0.01, out="search") == [found]
    own, mine = scenario.capacity(0.1, {"mine": first_fit})
    assert {**own, "policy": "mine"} == mine


def test_the_bound_of_one_link_is_erlang_b():
    link = {"network": {"topology": nx.path_graph(2), "slots": 10, "default_km": 1}}
    scenario = eonsim.Scenario({**link, "traffic": {"loads": 5, "slots": 1}})
    (found,) = scenario.bound(0.01)
    assert found["load"] == pytest.approx(4.461, abs=0.001)
    assert (found["proved"], found["cut"]) == (True, "0")
    with pytest.raises(eonsim.InputError, match="not a probability"):
        scenario.bound(2)


def test_shares_join_to_the_whole():
    small().run({"mine": first_fit}, out="shared", shard=(0, 2))
    with pytest.raises(eonsim.InputError, match="1/2"):
        eonsim.merge("shared")
    small().run({"mine": first_fit}, out="shared", shard=(1, 2), jobs=2)
    merged = eonsim.merge("shared")
    assert merged.summary == small().run({"mine": first_fit}).summary
    assert rows(merged, "mine") == rows(merged, "ksp")


def test_figures_and_tables_keep_a_name_as_text():
    results = small().run({"<b>&": first_fit}, out="run")
    figure = results.plot("blocking.pdf", y="utilization", title="Mine")
    assert Path("blocking.pdf").read_bytes().startswith(b"%PDF")
    assert figure._repr_png_().startswith(b"\x89PNG")
    for markup in (figure._repr_svg_(), results._repr_html_()):
        assert "&lt;b&gt;&amp;" in markup and "<b>" not in markup
    assert "<b>&" in repr(results)
    assert eonsim.plot("run", y="utilization", title="Mine").svg == figure.svg
    column = results.plot(width="88mm", height="3in", font_size=8, font="serif", x_label="Across")
    assert all(text in column.svg for text in ['width="88mm" height="3in"', "Serif", ">Across<"])


def test_scenarios_and_results_pickle():
    Path("study.toml").write_text(small().resolved)
    scenario = eonsim.Scenario(eonsim.Scenario("study.toml"), set={"run.seed": 2})
    frozen, results = pickle.dumps(scenario), scenario.run()
    assert results.summary != small().run().summary
    assert pickle.loads(frozen).run().summary == results.summary
    assert pickle.loads(pickle.dumps(results)).summary == results.summary
    Path("study.toml").write_text(small({"network.slots": 30}).resolved)
    with pytest.raises(eonsim.InputError, match="changed"):
        pickle.loads(frozen)


def test_warnings_are_pythons():
    with pytest.warns(eonsim.InputWarning, match="no oracle"):
        small().run(verify=True)


STUCK = """
import os, sys, threading, time, eonsim
scenario = eonsim.Scenario("euro28", set={"run.measure.requests": 10**11})

def stuck(request, network):
    os.write(1, b"running\\n")
    while True:
        pass

def announce():
    while not os.path.exists("out/study.json"):
        time.sleep(0.01)
    os.write(1, b"running\\n")

def in_background():
    threading.Thread(target=announce).start()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGINT")
@pytest.mark.parametrize(
    "call",
    [
        "in_background(); scenario.run(out='out')",
        "scenario.run({'exact': stuck})",
        "scenario.run({'exact': stuck}, jobs=2)",
    ],
)
def test_ctrl_c_stops_a_run(call):
    # A shell's background jobs start with the signal ignored.
    hear = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    only = "scenario = eonsim.Scenario(scenario, set={'policies': [{'name': 'exact'}]})"
    arguments = [sys.executable, "-c", "\n".join([hear, STUCK, only, call])]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"running\n"
            child.send_signal(signal.SIGINT)
            # The pipes close only once every worker has gone too.
            assert b"\nKeyboardInterrupt\n" in child.communicate(timeout=120)[1]
        finally:
            child.kill()
