"""`epverify show`."""

import click

from .common import checked, say


@click.command(short_help="Explain a certificate step by step.")
@click.argument("certificate")
@click.option("--latex", is_flag=True, help="Write LaTeX for a paper. It needs only amsmath.")
def show(certificate: str, latex: bool) -> None:
    """Check CERTIFICATE, then explain it for a reader who wants to follow it by hand.

    The exit codes are those of check.
    """
    from ..report.explain.frame import explain

    say(*explain(*checked(certificate), latex).rstrip("\n").split("\n"))
