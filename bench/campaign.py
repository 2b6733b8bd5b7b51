"""Measures in-process campaigns, and prints the figures as Markdown."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median
from typing import Any

ROUNDS = 5
CASES_A_ROUND = 6000
ROOT = Path(__file__).resolve().parent.parent
SAME_CASES = "harness/cli/examples/same_cases.rs"


def fuzz(binary: Path, folder: str, seed: int, cases: int, *options: str) -> subprocess.Popen[str]:
    """Findings are left in the folder."""
    limits = ["--seed", str(seed), "--cases", str(cases), "--format", "json"]
    command = [str(binary.resolve()), "fuzz", *limits, *options]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)


def summary(campaign: subprocess.Popen[str]) -> Any:
    return json.loads(campaign.communicate()[0] or sys.exit("the campaign printed nothing"))


def generate(binary: Path, seed: int) -> bytes:
    limits = ["--seed", str(seed), "--cases", str(CASES_A_ROUND)]
    return subprocess.check_output([binary.resolve(), "generate", *limits])


def mean_sizes(binary: Path) -> list[float]:
    """The bytes of a case's set-up, and of its query."""
    cases = list(map(json.loads, generate(binary, 1).splitlines()))
    setups = (len("".join(case["setup"])) for case in cases)
    return [mean(setups), mean(len(case["query"]) for case in cases)]


def rate(binaries: list[Path]) -> None:
    """The binaries take turns, so that a machine whose speed drifts slows all alike."""
    seconds = dict.fromkeys(binaries, 0.0)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(1, ROUNDS + 1):
            for binary in binaries:
                campaign = fuzz(binary, folder, seed, CASES_A_ROUND, "--jobs", "1")
                seconds[binary] += summary(campaign)["seconds"]
    print("| | Cases a second | Against the last | Bytes of set-up | Bytes of query |")
    print("|---|--:|--:|--:|--:|")
    for binary, spent in seconds.items():
        speed, ratio = ROUNDS * CASES_A_ROUND / spent, seconds[binaries[-1]] / spent
        setup, query = mean_sizes(binary)
        print(f"| {binary.name} | {speed:,.0f} | {ratio:.2f} | {setup:.0f} | {query:.0f} |")


def export(commit: str) -> Path:
    """The commit's files, with today's program for timing them."""
    name = subprocess.check_output(["git", "rev-parse", "--short", commit], cwd=ROOT, text=True)
    folder = ROOT / "target/commits" / name.strip()
    folder.mkdir(parents=True, exist_ok=True)
    files = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=files, cwd=folder, check=True)
    shutil.copy2(ROOT / SAME_CASES, folder / SAME_CASES)
    return folder


def build(folder: Path) -> Path:
    """Gives the folder of the programs."""
    what = ["-p", "cydiff", "--bins", "--example", "same_cases", "--target-dir", "target"]
    subprocess.run(["cargo", "build", "--release", "--locked", *what], cwd=folder, check=True)
    return folder / "target/release"


def same(commit: str) -> None:
    """This checkout and a commit take turns on the cases of the commit's generator."""
    builds = {"cydiff": build(ROOT), commit: build(export(commit))}
    rounds: dict[str, list[Any]] = {name: [] for name in builds}
    for seed in range(1, ROUNDS + 1):
        cases = generate(builds[commit] / "cydiff", seed)
        for name, folder in builds.items():
            printed = subprocess.check_output([folder / "examples/same_cases"], input=cases)
            rounds[name].append(json.loads(printed))

    def total(name: str, field: str) -> float:
        return sum(counts[field] for counts in rounds[name])

    print("| | Cases a second | Against the last | Agreed | Diverged | Inconclusive |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in builds:
        speed = total(name, "cases") / total(name, "seconds")
        ratio = total(commit, "seconds") / total(name, "seconds")
        verdicts = (f"{total(name, it):,}" for it in ("agreed", "diverged", "inconclusive"))
        print(f"| {name} | {speed:,.0f} | {ratio:.2f} |", " | ".join(verdicts), "|")


def megabytes(process: int) -> list[float]:
    """What it holds, and the most that it has held. Empty once it has ended."""
    status = Path(f"/proc/{process}/status").read_text()
    sizes = dict(re.findall(r"Vm(RSS|HWM):\s*(\d+)", status))
    return [int(sizes[key]) / 1024 for key in ("RSS", "HWM") if key in sizes]


def memory(binary: Path, seed: int, cases: int) -> None:
    """The first tenth is that of the time. Findings are left in `findings/`."""
    campaign, samples = fuzz(binary, ".", seed, cases), []
    while sample := megabytes(campaign.pid):
        samples.append(sample)
        try:
            campaign.communicate(timeout=0.25)
            break
        except subprocess.TimeoutExpired:
            continue
    counts = summary(campaign)
    print("| Memory, MiB | First tenth | Whole campaign |\n|---|--:|--:|")
    parts = samples[: len(samples) // 10 + 1], samples
    print("| Median |", " | ".join(f"{median(it[0] for it in part):.0f}" for part in parts), "|")
    print("| Peak |", " | ".join(f"{part[-1][1]:.0f}" for part in parts), "|")
    print(
        f"\nOf {counts['cases']:,} cases of seed {seed}, {counts['diverged']:,} diverged and"
        f" {counts['inconclusive']:,} were inconclusive. They took {counts['seconds']:.0f} s."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    speeds = commands.add_parser("rate", help="compare the speed of some builds, on one job")
    speeds.add_argument("binaries", type=Path, nargs="+")
    alike = commands.add_parser("same", help="compare with a commit's speed, on the same cases")
    alike.add_argument("commit")
    alike.set_defaults(binaries=[])
    long = commands.add_parser("memory", help="watch the memory of a long campaign")
    long.add_argument("binaries", type=Path, nargs=1)
    long.add_argument("--seed", type=int, default=1)
    long.add_argument("--cases", type=int, default=1_000_000)
    arguments = parser.parse_args()
    for binary in arguments.binaries:
        if not binary.is_file():
            parser.error(f"there is no {binary}")
    if arguments.command == "rate":
        rate(arguments.binaries)
    elif arguments.command == "same":
        same(arguments.commit)
    else:
        memory(arguments.binaries[0], arguments.seed, arguments.cases)


if __name__ == "__main__":
    main()
