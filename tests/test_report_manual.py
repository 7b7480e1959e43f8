"""The examples in the pages on reports, simulation and costs run as they are printed."""

import shlex

import pytest
from test_manual_examples import blocks, checkout  # noqa: F401


@pytest.mark.parametrize("page", ["report.md", "simulate.md", "costs.md"])
def test_the_commands(cli, page):
    commands = [shlex.split(line) for block in blocks(page, "sh") for line in block.splitlines()]
    assert commands
    for _, *arguments in commands:
        outcome = cli(*arguments)
        assert outcome.status == 0, outcome.err


def test_a_simulation_names_its_ancestors_as_align_does():
    names = {}
    exec("\n".join(blocks("simulate.md", "python")), names)
    assert names["result"].ancestors.keys() == names["truth"].ancestors.keys()
