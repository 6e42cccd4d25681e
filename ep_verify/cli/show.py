"""`epverify show`."""

import click

from ..formats.source import errors_of, label, read_bytes
from ..jobs.exit_codes import INVALID
from .common import say


@click.command(short_help="Explain a certificate step by step.")
@click.argument("certificate")
@click.option("--latex", is_flag=True, help="Write LaTeX for a paper. It needs only amsmath.")
def show(certificate: str, latex: bool) -> None:
    """Check CERTIFICATE, then explain it for a reader who wants to follow it by hand.

    The exit codes are those of check.
    """
    from ..certify.judge import verified
    from ..checker import Invalid

    with errors_of(certificate):
        try:
            document, verdict = verified(read_bytes(certificate))
        except Invalid as refusal:
            say(f"{label(certificate)}: INVALID: {refusal}", err=True)
            click.get_current_context().exit(INVALID)
        if "kind" in document["problem"]:
            from ..report.explain.program import explain as explain_program

            text = explain_program(document, latex)
        else:
            from ..report.explain.lcp import explain

            text = explain(document, verdict, latex)
    say(*text.rstrip("\n").split("\n"))
