"""The examples in the reference pages run as they are printed."""

import re
import shlex
import shutil

import pytest
from conftest import ROOT


@pytest.fixture(autouse=True)
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["cli.md", "search.md"])
def test_the_commands_of_a_page(page, cli):
    commands = [shlex.split(line) for block in blocks(page, "sh") for line in block.splitlines()]
    assert commands
    for _, *arguments in commands:
        outcome = cli(*arguments)
        assert outcome.status == 0, outcome.err


def test_the_api_page(tmp_path):
    exec("\n".join(blocks("api.md", "python")), {})
    assert (tmp_path / "out" / "report.html").exists()
