"""`piperel sweep`: one chapter on many cases.

Each finished case is saved at once under a checksum of its parameters, input files and code. So a sweep
that is stopped loses only the cases that were running, and a saved result cannot be taken for another.
"""

import csv
import json
import os
from collections.abc import Callable, Collection, Generator, Mapping, Sequence
from contextlib import closing, suppress
from functools import cache
from pathlib import Path
from typing import Any

from piperel._files.text import no_formula
from piperel.runner import RunError
from piperel.runner.cases import LABEL, Plan
from piperel.runner.chapters import Chapter
from piperel.runner.jobs import Job, Outcome, describe_code, run_here
from piperel.runner.kernel import count_cores
from piperel.runner.outcome import own_results
from piperel.runner.parameters import as_text, case_text, input_files
from piperel.runner.progress import Pace, progress_display
from piperel.runner.publish import check_target, checksum, publish
from piperel.runner.scratch import Scratch

SAVED = ".piperel-cases"


def sweep(
    chapter: Chapter,
    plan: Plan,
    target: Path,
    *,
    scheduler: str | None = None,
    at_once: int | None = None,
    inputs: Collection[Path] = (),
    debug: bool = False,
) -> tuple[list[Outcome], list[Path]]:
    """Run what is missing, and write the table and the plot. Returns the outcomes, and kept files."""
    code, digest = describe_code(chapter), cache(checksum)
    jobs: dict[int, Job] = {}
    protected = set(inputs)
    for number, case in enumerate(plan.cases):
        values = plan.base | case.values
        files = input_files(chapter, values)
        protected.update(files.values())
        if not case.error:
            names, checksums = {n: p.name for n, p in files.items()}, {n: digest(p) for n, p in files.items()}
            jobs[number] = Job(chapter.name, values, names, checksums, code, debug)
    check_target(target, ["sweep.csv", "sweep.png", "parameters.yml"], protected)

    def run(missing: Sequence[Job], say: Callable[[str], None]) -> Generator[tuple[Job, Outcome], None, None]:
        if scheduler is None:
            return run_here(missing, at_once or count_cores())
        from piperel.runner.cluster import run_on_cluster

        return run_on_cluster(missing, scheduler, say)

    found = _finish({job.key: job for job in jobs.values()}, target / SAVED, run, plan.refuses_all)
    outcomes = [RunError(c.error) if c.error else found[jobs[n].key] for n, c in enumerate(plan.cases)]

    from piperel.runner.sweep_plot import draw

    with Scratch() as staging:
        _write_table(plan, outcomes, Path(staging, "sweep.csv"))
        draw(chapter, plan, outcomes, Path(staging, "sweep.png"))
        Path(staging, "parameters.yml").write_text(case_text(chapter, plan.base), "utf-8")
        return outcomes, publish(staging, target, protected)


def _finish(
    jobs: Mapping[str, Job],
    saved: Path,
    run: Callable[..., Generator[tuple[Job, Outcome], None, None]],
    refuses_all: Callable[[RunError], bool],
) -> dict[str, Outcome]:
    """The outcome of every job: saved earlier, or run now. A failure is not saved, so it is tried again."""
    found: dict[str, Outcome] = {}
    for key in jobs:
        with suppress(OSError, ValueError, KeyError, TypeError):  # missing or damaged
            entry = json.loads((saved / f"{key}.json").read_text("utf-8"))
            if entry["key"] == key:
                found[key] = dict(entry["results"])
    missing = [job for key, job in jobs.items() if key not in found]
    try:
        with progress_display(time_left=True) as progress:

            def say(text: str) -> None:
                progress.console.print(text, markup=False, highlight=False, soft_wrap=True)

            say(f"Cases: {len(found):,} done before, {len(missing):,} to run")
            if not missing:
                return found
            task = progress.add_task(missing[0].chapter, total=len(jobs), completed=len(found), left="")
            with closing(run(missing, say)) as outcomes:
                pace = Pace(len(missing))
                for job, outcome in outcomes:
                    if isinstance(outcome, RunError) and refuses_all(outcome):
                        raise outcome
                    if isinstance(outcome, dict):
                        _save(saved, job.key, outcome)
                    found[job.key] = outcome
                    left = pace.after_one_more()
                    progress.update(task, advance=1, left=left)
                    if isinstance(outcome, RunError):
                        say(f"{len(found):,} of {len(jobs):,} failed: {outcome}")
                    elif not progress.console.is_terminal:
                        say(f"{len(found):,} of {len(jobs):,} done" + (f", {left}" if left else ""))
    except KeyboardInterrupt:
        done = sum(isinstance(outcome, dict) for outcome in found.values())
        raise RunError(
            f"stopped with {done:,} of {len(jobs):,} cases done; the same command finishes the rest"
        ) from None
    return found


def _save(folder: Path, key: str, results: dict[str, Any]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    draft = folder / f"{key}.{os.getpid()}.part"
    draft.write_text(json.dumps({"key": key, "results": results}), "utf-8")
    draft.replace(folder / f"{key}.json")


def _write_table(plan: Plan, outcomes: Sequence[Outcome], path: Path) -> None:
    results = [outcome if isinstance(outcome, dict) else {} for outcome in outcomes]
    names = list(dict.fromkeys(name for each in results for name in own_results(each)))
    # A header is a released name, so what must be said of a column is in a last one.
    labels = {name: label for each in results for name, label in each.get("labels", {}).items()}
    legend = {"labels": " | ".join(f"{name}: {label}" for name, label in labels.items())} if labels else {}
    taken = {LABEL, "error", *plan.varied}
    headers = [f"result_{name}" if name in taken else name for name in names]
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([LABEL, *plan.varied, *headers, "warnings", "error", "status", "headline", *legend])
        for number, (case, outcome, found) in enumerate(zip(plan.cases, outcomes, results, strict=True), 1):
            given = [case.shown.get(name, as_text(plan.base[name])) for name in plan.varied]
            notes = [" | ".join(found.get("warnings", [])), "" if found else str(outcome)]
            notes += [found.get("status", ""), found.get("headline", ""), *legend.values()]
            row = [case.shown.get(LABEL, number), *given, *(found.get(name, "") for name in names), *notes]
            writer.writerow(map(_cell, row))


def _cell(value: Any) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    try:
        float(text)  # a negative number is no formula
    except ValueError:
        return no_formula(text.replace("\r", " "))
    return text
