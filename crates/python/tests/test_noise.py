import json
import math
import pickle
import subprocess
import sys
from pathlib import Path

import eonsim
import numpy as np
import pytest
from common import ACTUAL_LOADING, FULL_LOADING, ROOT, first_fit, is_legal, lanes, serve, small

LINE = """
spans_km = [80, 80]
channels = [
  { centre_thz = 193.40, width_ghz = 32, power_dbm = 0 },
  { centre_thz = 193.45, width_ghz = 32, power_dbm = 2 },
]
"""


def test_a_line_is_as_the_command_has_it():
    Path("line.toml").write_text(LINE)
    command = [sys.executable, "-m", "eonsim", "snr", "line.toml", "--format", "json"]
    printed = json.loads(subprocess.check_output(command))
    line = eonsim.Line("line.toml")
    assert line.snr() == printed["channels"]
    change_db, snr_db = line.best_launch()
    assert {"power_change_db": round(change_db, 2), "snr_db": snr_db} == printed["best_launch"]
    assert line.plot("line.svg").svg == Path("line.svg").read_text("utf-8")


def test_a_line_is_a_dict_too():
    channel = {"centre_thz": 193.4, "width_ghz": 32, "power_dbm": 0}
    (row,) = eonsim.Line({"spans_km": np.full(3, 80), "channels": [channel]}).snr()
    ase_watts = 3 * 6.62607e-34 * 193.4e12 * 10**0.5 * 10**1.6 * 32e9
    assert row["snr_ase_db"] == pytest.approx(10 * math.log10(1e-3 / ase_watts), abs=1e-3)
    with pytest.raises(eonsim.InputError, match="overlaps"):
        eonsim.Line({"spans_km": [80], "channels": [channel] * 2})
    with pytest.raises(eonsim.InputError, match="no path or dict"):
        eonsim.Line(80)
    with pytest.warns(eonsim.InputWarning, match="dispersion"):
        physical = {"dispersion_ps_nm_km": 1}
        eonsim.Line({"spans_km": [80], "channels": [channel], "physical": physical})


def test_a_live_connection_has_the_snr_of_its_line():
    Path("link.csv").write_text("source,target,km\na,b,800\n")
    network = {"topology": "link.csv", "bands": [{"name": "C", "slots": 40, "from_thz": 193}]}
    simulation = small(
        {**ACTUAL_LOADING, "network": {**network, "spectrum": "shared"}}
    ).simulation()
    serve(simulation, 8)
    live = simulation.network.connections
    held = [connection.lightpaths[0] for connection in live]
    channels = [
        {
            "centre_thz": 193 + 0.0125 * (it.start + it.slots / 2),
            "width_ghz": 12.5 * it.slots,
            "power_dbm": -3 + 10 * math.log10(it.slots),
        }
        for it in held
    ]
    expected = eonsim.Line({"spans_km": [80] * 10, "channels": channels}).snr()
    assert [it.snr_db for it in live] == pytest.approx([it["snr_db"] for it in expected], abs=0.01)
    assert held[0].snr_db > live[0].snr_db + 0.1 and held[-1].snr_db == pytest.approx(
        live[-1].snr_db
    )


@pytest.mark.parametrize("settings", [{}, FULL_LOADING])
def test_without_actual_loading_an_snr_never_changes(settings):
    simulation = small(settings).simulation()
    serve(simulation, 50)
    (pair,) = {
        (it.snr_db is None, it.snr_db == it.lightpaths[0].snr_db)
        for it in simulation.network.connections
    }
    assert pair == (not settings, True)


@pytest.mark.parametrize("settings", [{}, lanes(), lanes(core_change=True)])
def test_starts_are_the_legal_places(settings):
    simulation = small({**ACTUAL_LOADING, **settings}).simulation()
    network, barred = simulation.network, 0
    stands_alone = [
        slot
        for _, core, first, slots in network.lanes
        for slot in range(first, first + slots)
        if core == 0 or not settings["network"].get("core_change")
    ]
    for _ in range(100):
        request = simulation.next_request()
        for path in network.paths(request, 2):
            legal = [slot for slot in stands_alone if is_legal(network, (path, slot))]
            assert network.starts(request, path).tolist() == legal
            barred += not legal and network.free[path].all(axis=0).sum() > 12
        simulation.apply(first_fit(request, network))
    assert barred


def test_noise_and_harm_have_their_exceptions():
    simulation = small({**ACTUAL_LOADING, "physical.launch_dbm_per_slot": 1}).simulation()
    network, raised = simulation.network, {}
    for _ in range(100):
        request, before = simulation.next_request(), network.free
        for path in network.paths(request):
            for start in set(range(network.slots)) - set(network.starts(request, path)):
                with pytest.raises(eonsim.ChoiceError) as caught:
                    simulation.apply((path, start))
                raised[caught.type] = caught.value, {it.id for it in network.connections}
        assert (network.free == before).all()
        simulation.apply(first_fit(request, network))
    assert raised.keys() == {eonsim.ChoiceError, eonsim.NoiseError, eonsim.HarmError}
    harm, live = raised[eonsim.HarmError]
    copy = pickle.loads(pickle.dumps(harm))
    assert copy.id in live
    assert str(copy) == f"connection {harm.id} would get too much noise for its format"


def test_a_path_with_a_library_is_as_the_command_has_it():
    files = ROOT / "networks/gnpy"
    network, library = files / "network.json", files / "library.json"
    options = ["--equipment", library, "--path", "A > B > C", "--format", "json"]
    printed = subprocess.check_output([sys.executable, "-m", "eonsim", "snr", network, *options])
    with pytest.warns(eonsim.InputWarning, match="not designed"):
        line = eonsim.Line(network, equipment=library, path=["A", "B", "C"])
    assert line.snr() == json.loads(printed)["channels"]
    assert line.snr()[0]["snr_db"] == pytest.approx(16.352, abs=0.01)  # GNPy 3.0.1
    with pytest.raises(eonsim.InputError, match='no link leads from "A" to "C"'):
        eonsim.Line(network, equipment=library, path="A > C")


def test_a_policy_can_ask_the_gsnr_of_a_place_and_count_its_harm():
    asked = {}

    def quietest(request, network):
        for connection in network.connections:
            assert connection.lightpaths[0].snr_db == asked[connection.id]
        path = network.paths(request, 1)[0]
        starts = network.starts(request, path)[:3]
        if len(starts) == 0:
            return None
        asked[request.id], start = max((network.snr_db(request, path, it), it) for it in starts)
        return path, start

    scenario = eonsim.Scenario(
        {
            "include": ["snr-formats"],
            "network": {"topology": "nsfnet", "slots": 80},
            "traffic": {"loads": [60], "gbps": [100]},
            "physical": {"loading": "actual", "harm": "count"},
            "run": {"replications": 1, "measure": {"requests": 500}},
        }
    )
    *_, row = scenario.run({"quietest": quietest}).summary
    assert row["policy"] == "quietest"
    assert row["disrupted"] > 0
    assert row["blocked_harm"] == 0
