"""A Python policy in a scenario file, and the repetition of a study from its folder."""

import csv
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import eonsim
import numpy as np
import pytest
from common import first_fit, rows, small

pytestmark = pytest.mark.filterwarnings("ignore::eonsim.ReuseWarning")
POLICY = """
import pathlib
from helper import lowest

pathlib.Path("imported").touch()


def fit(request, network):  # <script>&
    for path in network.paths(request, k=network.parameters["K"]):
        if len(starts := network.starts(request, path)):
            return path, lowest(starts)
"""
SCENARIO = """
include = ["base.toml"]
policies = [
    { name = "mine", python = "mine.py:fit", parameters = { K = 2 } },
    { name = "ksp", routing = "ksp", k = 3 },
]
vary = { "policies.mine.parameters.K" = [1, 3] }
"""
BASE = """
network = { topology = "links.csv", slots = 12 }
traffic = { loads = [8], slots = { min = 1, max = 3 }, matrix = "matrix.csv" }
run = { replications = 2, measure = { requests = 500 } }
"""
KEY = "policies.mine.parameters.K"


@pytest.fixture(autouse=True)
def study(in_scratch_folder):
    Path("study").mkdir()
    files = {
        "s.toml": SCENARIO,
        "base.toml": BASE,
        "mine.py": POLICY,
        "helper.py": "def lowest(starts):\n    return starts[0]\n",
        "links.csv": "source,target,km\nA,B,10\nB,C,21\nC,D,33\nD,A,47\nA,C,59\n",
        "matrix.csv": "source,target,weight\nA,C,2\nB,D,1\n",
    }
    for name, text in files.items():
        Path("study", name).write_text(text)


def command(line, status=0, **environment):
    package = str(Path(eonsim.__file__).parents[1])
    environment = {**os.environ, "PYTHONPATH": package, **environment}
    words = [sys.executable, "-m", "eonsim", *line.split()]
    ran = subprocess.run(words, capture_output=True, text=True, env=environment, timeout=600)
    assert ran.returncode == status, ran.stderr
    return ran.stdout + ran.stderr


def counts(summary, policy="mine"):
    return [(int(it["requests"]), int(it["blocked"])) for it in summary if it["policy"] == policy]


def separate_runs():
    each = [eonsim.Scenario("study/s.toml", set={KEY: k}).run().summary for k in (1, 3)]
    assert counts(each[0]) != counts(each[1]) == counts(each[1], "ksp")
    return counts(each[0] + each[1])


def test_a_varied_parameter_equals_separate_runs(monkeypatch):
    scenario = eonsim.Scenario("study/s.toml")
    assert scenario.policies == ["mine", "ksp"] and not Path("imported").exists()
    whole = scenario.run().summary
    assert [row["policy"] for row in whole] == ["mine", "ksp"] * 2
    assert counts(whole) == separate_runs()
    assert scenario.run(jobs=2).summary == whole
    for index in range(3):
        scenario.run(out="out", shard=(index, 3))
    assert eonsim.merge("out").summary == whole
    monkeypatch.setattr(eonsim._workers, "START_METHOD", "spawn")
    assert scenario.run(jobs=2).summary == whole
    assert "helper" not in sys.modules


def test_only_a_new_value_or_changed_code_is_computed():
    def stored_after(settings=None):
        eonsim.Scenario("study/s.toml", set=settings).run(out="out")
        return sum(len(it.read_text().splitlines()) for it in Path("out").rglob("*.jsonl"))

    assert [stored_after({KEY: 1}), stored_after(), stored_after()] == [4, 6, 6]
    Path("study/helper.py").write_text("def lowest(starts):\n    return starts[-1]\n")
    assert stored_after() == 10


def test_the_command_runs_it_and_only_where_it_must():
    expected = separate_runs()
    command("run study/s.toml --out whole -j 2 --log log.csv")
    with open("whole/summary.csv") as file:
        assert counts(csv.DictReader(file)) == expected
    assert "mine,8" in Path("log.csv").read_text()
    command("run study/s.toml --out out --shard 0/2 -j 1")
    command("run study/s.toml --out out --shard 1/2 -j 1")
    Path("imported").unlink()
    assert "mine.py:fit" in command("check study/s.toml")
    command("merge out")
    command("plot out --out out.svg")
    assert not Path("imported").exists()
    assert Path("out/summary.csv").read_text() == Path("whole/summary.csv").read_text()
    report = Path("out/report.html").read_text("utf-8")
    assert "# &lt;script&gt;&amp;" in report and "<script>" not in report
    assert "{&quot;K&quot;:3}" in report and "def lowest" in report


@pytest.mark.skipif(os.name != "posix", reason="the stand-ins for Slurm are shell scripts")
def test_slurm_tasks_run_it():
    scripts = {
        "sbatch": 'for it; do case $it in --wrap=*) echo "${it#*=}" >> jobs ;; esac; done; echo 1',
        "squeue": "true",
    }
    for name, text in scripts.items():
        Path(name).write_text(f"#!/bin/sh\n{text}\n")
        Path(name).chmod(0o755)
    command("slurm study/s.toml --tasks 2 --out out", PATH=os.getcwd())
    task, merge = Path("jobs").read_text().splitlines()
    for index, script in enumerate([task, task, merge]):
        package = str(Path(eonsim.__file__).parents[1])
        environment = {**os.environ, "PYTHONPATH": package, "SLURM_ARRAY_TASK_ID": str(index)}
        subprocess.run(["sh", "-c", script], check=True, env=environment)
    assert counts(eonsim.load("out").summary) == separate_runs()


def test_a_capacity_search_runs_it_and_can_be_repeated():
    small_search = f"--set {KEY}=3 --set run.precision=1 --set run.max_replications=4"
    command(f"capacity study/s.toml --blocking 0.1 --out out {small_search}")
    with open("out/capacity.csv") as file:
        mine, ksp = csv.DictReader(file)
    assert mine["load"] == ksp["load"]
    assert "The counts agree" in command("repeat out")


def test_a_folder_is_repeated_without_its_scenario():
    eonsim.Scenario("study/s.toml", set={"run.seed": 5}).run(out="out")
    shutil.rmtree("study")
    Path("out").rename("moved")
    assert "The counts agree in all 6 replications" in command("repeat moved")
    (copy,) = Path("moved").rglob("mine.py")
    copy.write_text(POLICY.replace('network.parameters["K"]', "1"))
    printed = command("repeat moved", 1)
    assert "the counts differ in 2 of 6" in printed and f"where {KEY} = 3" in printed


WEIGHTS = np.array([1.0, 0.5])


class Limited:
    def __call__(self, request, network):
        place = first_fit(request, network)
        network.record("weighted", WEIGHTS[request.id % 2])
        return place if place and len(place[0]) < 4 else None


def test_functions_that_a_program_gave_are_repeated():
    def up_to(request, network, most):
        return first_fit(request, network) if request.size <= most + offset else None

    offset = 1
    policies = {"class": Limited, "partial": functools.partial(up_to, most=2), "ksp": first_fit}
    measures = {"a": lambda r, n: r.size, "b": lambda r, n, k=offset: free_share(n) + k}
    small({"traffic.loads": [30]}).run(policies, measures=measures, out="out")
    assert "The counts agree in all 9 replications" in command("repeat out")
    study = Path("out/study.json")
    study.write_text(study.read_text().replace("r.size", "r.size + 1"))
    assert 'the measure "a" has other values' in command("repeat out", 1)


def free_share(network):
    return np.mean(network.free)


def test_what_the_folder_lacks_is_named():
    small({"traffic.loads": [30]}).run({"object": Limited()}, out="out")
    assert "class Limited" in Path("out/report.html").read_text("utf-8")
    assert 'the rest: policy "object"' in command("repeat out", 1)


def test_a_given_function_takes_the_place_and_parameters_of_the_files():
    def fit(request, network):
        return network.ask(request, routing="ksp", k=network.parameters["K"])

    scenario = eonsim.Scenario("study/s.toml")
    given = scenario.run({"mine": fit})
    assert not Path("imported").exists()
    assert rows(given, "mine") == rows(scenario.run(), "mine")


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("def fit(:", 2, "SyntaxError"),
        ("fit = 3", 2, "mine.py has no function or class 'fit'"),
        ("import eonsim\neonsim.Scenario('study/s.toml').run()", 2, "__main__"),
        ("def fit(request, network):\n    return 1 / 0", 1, "return 1 / 0"),
    ],
)
def test_faults_in_the_file_are_named(text, status, message):
    Path("study/mine.py").write_text(text)
    assert message in command("run study/s.toml -j 1", status)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"policies.mine.python": "mine.py"}, "must name a Python file, and a function"),
        ({"policies.mine.python": "absent.py:fit"}, "cannot be read"),
        ({"policies.mine.k": 3}, "does not apply to a `python` policy"),
        ({"policies.ksp.parameters": {"k": 3}}, "applies only to a policy that has the key"),
        ({KEY: float("nan")}, "must be a finite number"),
    ],
)
def test_faults_in_the_scenario_are_named(settings, message):
    with pytest.raises(eonsim.InputError, match=message):
        eonsim.Scenario("study/s.toml", set=settings)
