"""Tables for a paper."""

import subprocess
import sys

import eonsim
import pytest
from common import small


def test_a_table_is_the_one_that_the_command_prints():
    results = small().run(out="out")
    for form, text in [
        ("latex", results.to_latex(columns=["blocking", "mean_km"])),
        ("markdown", results.to_markdown(["blocking", "mean_km"])),
    ]:
        command = f"-m eonsim table out --columns blocking,mean_km --format {form}".split()
        assert subprocess.check_output([sys.executable, *command], encoding="utf-8") == text
    assert "±" in results.to_markdown("mean_km")
    assert "±" not in results.to_markdown("mean_km", intervals=False)
    with pytest.raises(eonsim.InputError, match="luck"):
        results.to_latex(columns=["luck"])
