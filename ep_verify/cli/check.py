"""`epverify check`."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from ..formats.options import STANDARD_STREAM, ReadOptions
from ..formats.output import require_writable, write_atomically
from ..text import noted, plain
from .common import ended_by_ctrl_c, input_options, say

if TYPE_CHECKING:
    from .reports import Entry


@click.command(short_help="Check certificates, without trusting the solver.")
@click.argument("paths", metavar="CERTIFICATE...", nargs=-1, required=True)
@click.option("--problem", metavar="FILE", help="Require that each is about this problem.")
@input_options
@click.option(
    "--require-polynomial-size", is_flag=True, help="Refuse evidence beyond the polynomial bound."
)
@click.option("--kappa", metavar="K", help="Require that each not-p-star-kappa has this bound.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object instead of lines.")
@click.option("--junit", metavar="FILE", help="Also write a JUnit XML report.")
@click.option(
    "--jobs", type=click.IntRange(min=1), default=1, metavar="N", help="Check N at a time."
)
def check(
    paths: tuple[str, ...],
    problem: str | None,
    read_options: ReadOptions,
    require_polynomial_size: bool,
    kappa: str | None,
    as_json: bool,
    junit: str | None,
    jobs: int,
) -> None:
    """Check each CERTIFICATE: a file, a folder of them, or - for standard input.

    \b
    Exit codes: 0  every certificate is valid
                1  one is invalid
                2  one cannot be read, none was found, or bad usage
    """
    from ..api.checking import kappa_from
    from ..certify.wanted import Wanted
    from .reports import json_report, junit_report, total_line

    if problem is None and read_options != ReadOptions():
        raise click.UsageError(
            "--format, --q, --floats and --decimal describe the file of --problem"
        )
    if junit is not None and junit.lower().endswith(".json"):  # as in --junit *.cert.json
        raise click.UsageError(f"--junit takes the name of an XML report, not {plain(junit)}")
    demands = {"require_polynomial_size": require_polynomial_size, "kappa": kappa_from(kappa)}
    with ended_by_ctrl_c():
        notes: list[str] = []
        wanted = None if problem is None else Wanted.read(problem, read_options, notes)
        say(*noted(*notes), err=True)
        files, entries = _find(paths)
        if junit is not None:
            require_writable(junit, [*files, problem, *read_options.vector_paths.values()])
        if not as_json:
            say(*map(str, entries))
        for entry in _entries(files, jobs, problem=wanted, **demands):
            entries.append(entry)
            if not as_json:
                say(str(entry))
        click.echo(json_report(entries) if as_json else total_line(entries))
        if junit is not None:
            write_atomically(junit, junit_report(entries))
    click.get_current_context().exit(max(entry.code for entry in entries))


def _find(paths: Sequence[str]) -> tuple[list[str], list["Entry"]]:
    """The files to check, and an entry for each folder that gives none."""
    from ..certify.judge import certificates_in
    from .reports import Entry

    files, failures = [], []
    for path in paths:
        try:
            found = list(certificates_in(path)) if os.path.isdir(path) else [path]
            if not found:
                raise InputError("no certificate was found in this folder")
            files += found
        except InputError as error:
            failures.append(Entry.unreadable(path, error))
    return list(dict.fromkeys(files)), failures


def _entries(files: list[str], jobs: int, **demands: Any) -> Iterator["Entry"]:
    """The entry of each file, in the order of the files."""
    from .reports import Entry

    entry_of = partial(Entry.of_file, **demands)
    if jobs == 1 or len(files) < 2 or STANDARD_STREAM in files:
        yield from map(entry_of, files)
        return
    from ..jobs.supervisor import in_processes

    ended, turn = {}, 0
    for path, entry in in_processes(entry_of, zip(files, files), jobs):
        ended[path] = Entry.unreadable(path, entry) if isinstance(entry, Exception) else entry
        while turn < len(files) and files[turn] in ended:
            yield ended.pop(files[turn])
            turn += 1
