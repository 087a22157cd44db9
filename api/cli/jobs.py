"""`luys jobs`."""

import typer

from api.cli._invocation import run, show, tell
from locales import Text

commands = typer.Typer()


@commands.command()
def jobs(context: typer.Context) -> None:
    """Run once whatever the scheduler would have due by now."""
    from core.jobs.due import run_due_jobs

    reports = run(context, run_due_jobs)
    for report in reports:
        if report.failed:
            tell(report.summary)
        elif report.done:
            show(report.summary)
    if any(report.failed for report in reports):
        raise typer.Exit(1)
    if not any(report.done for report in reports):
        show(Text("jobs.nothing_due"))
