import ast

from conftest import ROOT

LAYERS = ["_version", "_model", "_io _kernels", "_solve", "_search _report _simulate", "_api", "_cli"]
HEIGHTS = {package: height for height, layer in enumerate(LAYERS) for package in layer.split()}


def test_imports_run_downward_only():
    source, imports = ROOT / "src" / "dynhom", set()
    for path in source.glob("*/**/*.py"):
        parts = path.relative_to(source).parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                names = [node.module] if node.module else [alias.name for alias in node.names]
                imports.update((parts[0], name.partition(".")[0]) for name in names)
    assert ("_solve", "_kernels") in imports
    assert [(upper, lower) for upper, lower in imports if HEIGHTS[upper] <= HEIGHTS[lower]] == []
