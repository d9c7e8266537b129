"""Each page's examples run in order, in one folder, as a reader would run them."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from common import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
#: What a part of a scenario is laid over. It is also the `study.toml` of pages that show none.
STUDY = """
network = { topology = "nsfnet", slots = 40 }
traffic = { loads = [100], slots = { min = 1, max = 4 } }
"""
SHORT = "--set run.replications=2 --set run.warmup={requests=200} --set run.measure={requests=1000}"
#: What makes each long command small. It goes before the command's own options.
SMALL = {
    "run": SHORT,
    "capacity": f"{SHORT} --set run.precision=1 --set run.max_replications=10",
    "tune": "--rounds 1 --blocking 0.2",
}
#: Commands that build, need a cluster, or name what only the reader has.
NOT_RUN = re.compile(r"(cargo|pip) |scripts/|eonsim slurm |.*DIGEST")


def examples(page):
    """Each fenced block's language and text, and a file of that kind that is named beside it."""
    parts = re.split(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), flags=re.S | re.M)
    for at in range(1, len(parts), 3):
        before, language, text, after = parts[at - 1 : at + 3]
        beside = before.strip().split("\n\n")[-1] + after.strip().split("\n\n")[0]
        named = re.search(rf"`([\w-]+\.{language})`", beside)
        if language == "python":
            named = re.search(r"Save [^.]* as `(\w+\.py)`", before)
        yield language, text, named[1] if named else f"example-{at}.{language}"


def eonsim(*arguments):
    command = [sys.executable, "-m", "eonsim", *arguments]
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert ran.returncode == 0, f"eonsim {shlex.join(arguments)}\n{ran.stderr}"
    return ran.stdout


def run_command(line, shown=None):
    if NOT_RUN.match(line):
        return
    program, *arguments = shlex.split(line, comments=True)
    if program == "curl":
        nx.write_gml(nx.cycle_graph(9), arguments[-1].rsplit("/", 1)[1])
        return
    assert program == "eonsim", f"the test cannot run: {line}"
    if arguments[0] == "new":
        Path(arguments[1]).unlink(missing_ok=True)
    if arguments[0] in SMALL:
        # A page's scenario that states its own size is small, and later examples may rely on it.
        is_small = Path(arguments[1]).is_file() and "measure" in Path(arguments[1]).read_text()
        eonsim(arguments[0], *([] if is_small else SMALL[arguments[0]].split()), *arguments[1:])
        return
    printed = eonsim(*arguments)
    if shown is not None:
        assert printed and shown.startswith(printed), f"{line}\n{printed}"


def check_toml(name):
    keys = set(re.findall(r"^\[*(\w+)", Path(name).read_text("utf-8"), re.M))
    if "spans_km" in keys:
        eonsim("snr", name)
    elif "links" in keys:
        eonsim("topology", name)
    elif {"network", "traffic"} <= keys:
        eonsim("check", name)
    else:
        Path("base.toml").write_text(STUDY)
        Path("whole.toml").write_text(f'include = ["base.toml", "{name}"]')
        eonsim("check", "whole.toml")


@pytest.mark.parametrize("page", [it for it in PAGES if any(examples(it))], ids=lambda it: it.name)
def test_the_examples_run(page):
    shutil.copytree(ROOT / "networks", "networks")
    if "`study.toml`" not in page.read_text("utf-8"):
        Path("study.toml").write_text(STUDY)
    scope = {"__name__": "__main__"}
    for language, text, name in examples(page):
        if language in ("toml", "csv") and Path(name).exists():
            assert text in Path(name).read_text("utf-8"), f"{name} is not as the page shows it"
        elif language in ("toml", "csv") or name.endswith(".py"):
            Path(name).write_text(text, "utf-8")
        elif language == "sh":
            for line in filter(None, text.replace("\\\n", "").splitlines()):
                run_command(line)
        elif language == "console":
            for session in re.split(r"^\$ ", text, flags=re.M)[1:]:
                run_command(*session.split("\n", 1))
        elif language == "python":
            if "sb3_contrib" in text:
                pytest.importorskip("sb3_contrib", reason="the examples before it have passed")
            exec(compile(text, str(page), "exec"), scope)
    for language, _, name in examples(page):
        if language == "toml":
            check_toml(name)
