"""Run mutmut on a copy of the checkout, and print the score and the survivors of each area.

NAMES limit it to packages, modules or single mutants, such as rsconstants.store.lookup. It needs
the extras dev and mutate. mutmut leaves alone decorated functions and what is outside a function.
"""

import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import click
from environment import ROOT

# Each area's source, and its quick tests. A mutant meets those that call it, the quickest first.
AREAS = {
    "rounding": (
        "reports/numbers.py",
        ["checking/test_verdicts.py", "reports/test_numbers.py", "cli/test_constant.py"],
    ),
    "families": (
        "constants/families/**/*.py",
        ["constants/test_[!s]*.py", "constants/test_sizes.py", "api/test_*.py"],  # Not the sweep.
    ),
    "checking": (
        "checking/*.py",
        ["checking/test_*.py", "readers/test_cases.py", "readers/test_layouts.py"],
    ),
    "store": ("store/*.py", ["store/test_*.py"]),
    "procedures": (
        "procedures/**/*.py",
        [
            "procedures/test_worked_*.py",
            "procedures/test_[!gw]*.py",  # Not the guarantees, which take thousands of runs.
            "readers/test_observations.py",
        ],
    ),
}
SETTINGS = """
[tool.mutmut]
source_paths = ["rsconstants"]
also_copy = ["docs", "scripts", "tables"]
disable_mutation_types = ["string.lower", "string.upper"]
timeout_constant = 2.0
timeout_multiplier = 3.0
"""


def matching(folder: str, patterns: list[str]) -> list[Path]:
    found = (path for pattern in patterns for path in sorted((ROOT / folder).glob(pattern)))
    return [path.relative_to(ROOT) for path in found]


def copy(folder: Path, sources: list[Path], tests: list[Path]) -> None:
    for part in ("docs", "rsconstants", "scripts", "tables", "tests"):
        shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__"))
    settings = (ROOT / "pyproject.toml").read_text() + SETTINGS
    for key, paths in (("only_mutate", sources), ("pytest_add_cli_args_test_selection", tests)):
        settings += f"{key} = {json.dumps([path.as_posix() for path in paths])}\n"
    (folder / "pyproject.toml").write_text(settings)


def mutants(sources: list[Path], names: tuple[str, ...]) -> dict[str, Path]:
    from mutmut.mutation.file_mutation import mutate_file_contents
    from mutmut.utils.format_utils import get_mutant_name

    found = {
        get_mutant_name(path, name): path
        for path in sources
        for name in mutate_file_contents(str(path), path.read_text()).mutant_names
    }
    wanted = tuple(f"{name}." for name in names or ["rsconstants"])
    return {name: path for name, path in found.items() if f"{name}.".startswith(wanted)}


def run(chosen: list[str], workers: int) -> None:
    # The tests' own subprocesses must import the mutants too, and not an installed package.
    os.mkdir("mutants")  # Python ignores for good a folder that is missing when it starts.
    paths = [os.path.abspath("mutants"), *filter(None, [os.environ.get("PYTHONPATH")])]
    settings = {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}
    # A mutant that ignores RSCONSTANTS_CACHE_DIR must not write to, or clear, the user's cache.
    settings |= dict.fromkeys(["HOME", "XDG_CACHE_HOME"], os.getcwd())
    command = [sys.executable, "-c", "from mutmut.__main__ import cli; cli()", "run"]
    command += [f"--max-children={workers}", *chosen]
    if subprocess.run(command, env=os.environ | settings, stdout=sys.stderr).returncode:
        sys.exit("mutmut failed: see its message above.")


def show(area: str, chosen: list[str], found: dict[str, Path]) -> None:
    from mutmut.mutation.diff_apply import get_diff_for_mutant
    from mutmut.stats import status_by_exit_code

    codes = {}
    for path in Path("mutants").rglob("*.py.meta"):
        codes |= json.loads(path.read_text())["exit_code_by_key"]
    status = {name: status_by_exit_code[codes[name]] for name in sorted(chosen)}
    alive = [name for name in status if status[name] not in ("killed", "timeout")]
    for name in alive:
        lines = get_diff_for_mutant(name, path=found[name]).splitlines()[2:]
        changes = [f"  {line[0]} {line[1:].strip()}" for line in lines if line[0] in "+-"]
        print(f"{name}: {status[name]}", *changes, sep="\n")
    score = f"{len(chosen) - len(alive)}/{len(chosen)} killed"
    timeouts = list(status.values()).count("timeout")
    print(f"{area}: {score} ({timeouts} by timeout), of {len(found)} mutants\n", flush=True)


@click.command(help=__doc__)
@click.argument("names", nargs=-1)
@click.option("--sample", type=click.IntRange(1), help="At most this many mutants of each area.")
@click.option("--seed", default=0, show_default=True, help="Of the sample.")
@click.option("--workers", default=1, show_default=True, type=click.IntRange(1))
def main(names: tuple[str, ...], sample: int | None, seed: int, workers: int) -> None:
    total = 0
    for area, (source, tests) in AREAS.items():
        sources = matching("rsconstants", [source])
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            copy(Path(folder), sources, matching("tests", tests))
            found = mutants(sources, names)
            if chosen := random.Random(seed).sample(sorted(found), len(found))[:sample]:
                run(chosen, workers)
                show(area, chosen, found)
            total += len(chosen)
    if not total:
        raise click.UsageError("no mutant has such a name.")


if __name__ == "__main__":
    main()
