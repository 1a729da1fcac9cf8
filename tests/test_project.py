"""The project's own rules: settings, the direction of imports, and installation."""

import ast
import configparser
import importlib.util
import os
import shutil
import site
import subprocess
import sys
import sysconfig
import tomllib
import venv
from pathlib import Path

import pytest

import spectral_gi as sg

ROOT = Path(__file__).resolve().parent.parent
# What each layer may import, besides itself and the layers that those may import.
BELOW = {
    "core": [],
    "threads": ["core"],
    "engine.runtime": ["core"],
    "groups": ["threads", "engine.runtime"],
    "structure": ["groups"],
    "convert": ["threads"],
    "names": ["groups", "convert"],
    "paper": ["names"],
    "engine": ["groups"],
    "formats": ["convert"],
    "near": ["engine", "convert"],
}


def may_import(layer):
    return {layer}.union(*map(may_import, BELOW[layer]))


MAY_IMPORT = {layer: may_import(layer) for layer in BELOW}


def test_settings_agree_with_pyproject():
    parser = configparser.ConfigParser()
    parser.read(ROOT / "settings.ini")
    pyproject = tomllib.loads((ROOT / "pyproject.toml").read_text())
    project, nbdev = pyproject["project"], pyproject["tool"]["nbdev"]
    assert dict(parser["DEFAULT"]) == {
        "lib_name": project["name"],
        "version": sg.__version__,
        "description": project["description"],
        "min_python": project["requires-python"].removeprefix(">="),
        "license": {"Apache-2.0": "apache2"}[project["license"]],
        "lib_path": nbdev["lib_path"],
        "nbs_path": nbdev["nbs_path"],
        "recursive": str(nbdev.get("recursive", True)),
        "tst_flags": nbdev["tst_flags"],
        "allowed_cell_metadata_keys": " ".join(nbdev["allowed_cell_metadata_keys"]),
        "requirements": " ".join(project["dependencies"]),
        "console_scripts": " ".join(f"{name}={target}" for name, target in project["scripts"].items()),
    }


def module_files():
    package = ROOT / "spectral_gi"
    return {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in package.rglob("*.py")}


def own_imports(source, module, in_html=True):
    "The package's modules that `source` names in any import, at load or on demand, but perhaps not in `_repr_html_`."
    pending, names = [ast.parse(source)], set()
    for node in pending:
        if in_html or getattr(node, "name", "") != "_repr_html_":
            pending.extend(ast.iter_child_nodes(node))
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name(
                "." * node.level + (node.module or ""), module.rpartition(".")[0]
            )
            names |= {f"{base}.{alias.name}" for alias in node.names}
    return {name for name in names if name.startswith("spectral_gi.")}


def layer_of(name):
    if f"{name}.".startswith("spectral_gi.engine.scheme2."):  # numbers that every layer may read
        return "core"
    if f"{name}.".startswith("spectral_gi.engine.runtime."):
        return "engine.runtime"
    return name.partition(".")[2].partition(".")[0]


def test_every_form_of_import_is_seen():
    source = "import spectral_gi.api\nfrom ... import paper\ndef _repr_html_():\n    from ...view.style import figure"
    for in_html, layers in [(True, {"api", "paper", "view"}), (False, {"api", "paper"})]:
        assert set(map(layer_of, own_imports(source, "spectral_gi.engine.search.path", in_html))) == layers


def test_the_paper_and_the_solver_stay_apart():
    assert "engine" not in MAY_IMPORT["paper"] and "paper" not in MAY_IMPORT["engine"]
    assert layer_of("spectral_gi.engine.search.path") == "engine" != layer_of("spectral_gi.engine.runtime")


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_one_way(layer):
    imported = {
        (module, layer_of(name))
        for module, path in module_files().items()
        if layer_of(module) == layer
        for name in own_imports(path.read_text(encoding="utf-8"), module, in_html=False)
    }
    assert imported and {pair for pair in imported if pair[1] not in MAY_IMPORT[layer]} == set()


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_drawing_itself_takes_a_layer_to_no_other(layer):
    "`_repr_html_` may reach up into `view`, so we follow the imports from there to their end."
    files, allowed = module_files(), MAY_IMPORT[layer] | MAY_IMPORT["groups"] | {"view"}
    reached = [module for module in files if layer_of(module) == layer]
    for module in reached:
        for name in own_imports(files[module].read_text(encoding="utf-8"), module):
            assert layer_of(name) in allowed, f"{layer} reaches {name} through {module}"
            reached += {name, name.rpartition(".")[0]} & files.keys() - set(reached)


def test_solving_loads_no_plotting_library_and_no_other_solver():
    script = "import sys, spectral_gi as sg; sg.automorphism_group('Ch'); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split())
    assert "numpy" in loaded and not loaded & {
        "numba",
        "matplotlib",
        "ipywidgets",
        "networkx",
        "igraph",
        "sympy",
        "nbdev",
    }


def test_solving_a_graph_loads_nothing_for_tables_structures_or_subgroups():
    script = (
        "import sys, spectral_gi.commands as c; c.sg.automorphism_group('Ch').orbits; print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split())
    late = (
        "convert.tables convert.edge_tables structure.parts structure.markers groups.blocks groups.subgroups"
    )
    assert not loaded & {f"spectral_gi.{name}" for name in late.split()}


def test_every_public_name_exists():
    assert all(hasattr(sg, name) for name in sg.__all__) and not hasattr(sg, "nauty")


def run(*command, **options):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture
def source(tmp_path):
    "A copy of what a wheel is built from, so that building leaves nothing in the checkout."
    shutil.copytree(
        ROOT / "spectral_gi",
        tmp_path / "source" / "spectral_gi",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path / "source")
    return tmp_path / "source"


def wheel_of(source):
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    return str(next((source / "dist").glob("*.whl")))


def git_url_of(source):
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "commit",
        "-m",
        "Test",
        cwd=source,
    )
    return f"git+{source.as_uri()}"


def folders_of(environment):
    "Where a virtual environment keeps its programs and its packages, which depends on the system."
    paths = sysconfig.get_paths("venv", {"base": environment, "platbase": environment})
    return Path(paths["scripts"]), Path(paths["purelib"])


@pytest.mark.parametrize("package", [wheel_of, pytest.param(git_url_of, marks=pytest.mark.slow)])
def test_an_installed_copy_works_outside_the_checkout(package, source, tmp_path):
    "The new environment borrows this one's libraries, so nothing is downloaded."
    venv.create(tmp_path / "env")
    scripts, packages = folders_of(tmp_path / "env")
    python, command = scripts / "python", scripts / "spectral-gi"
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
        package(source),
    )
    (tmp_path / "a.g6").write_text("Ch\n")
    (tmp_path / "b.g6").write_text("CU\n")
    first, second = (run(command, "iso", "a.g6", "b.g6", cwd=tmp_path) for _ in range(2))
    assert first.stderr == second.stderr == "" and first.stdout == second.stdout != ""
    script = (
        "import spectral_gi as sg; print(sg.__file__, sg.automorphism_group(sg.families.petersen()).order)"
    )
    assert (
        run(python, "-c", script, cwd=tmp_path).stdout == f"{packages / 'spectral_gi' / '__init__.py'} 120\n"
    )
