"""`calcsheet watch`."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from calcsheet.cli import options
from calcsheet.errors import CalcsheetError, PublishError

_USUAL_PORT = 8737


@click.command(short_help="Rebuild on every save, with a live preview.")
@options.source
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help=f"The preview's port; {_USUAL_PORT} if that is free.",
)
@click.option("--open", "browser", is_flag=True, help="Open the preview in the web browser.")
@options.style
@options.edition
@options.only
@options.givens
@options.templates
@click.option(
    "--format",
    "formats",
    multiple=True,
    metavar="LIST",
    help="Also write these formats after each clean rebuild.",
)
@click.option(
    "--output", "-o", type=options.PATH, metavar="DIR", help="Where to write them; build by default."
)
def watch(
    path: Path,
    port: int | None,
    browser: bool,
    only: list[str],
    givens: dict[str, str],
    formats: tuple[str, ...],
    output: Path | None,
    **settings: Any,
) -> None:
    """Rebuild on every save, and show the result in a web browser on this computer.

    PATH is a .py file, a manual's folder, or a folder of manuals.

    \b
    Examples:
      calcsheet watch course --open
      calcsheet watch beam.py --style textbook --port 9000
      calcsheet watch course --format pdf
    """
    from calcsheet.authoring.manual import manual_paths
    from calcsheet.authoring.watching import Watch
    from calcsheet.publish.preview import Preview

    kinds = options.formats(formats) if formats or output else []
    watcher = Watch(path, only, givens, options.given_only(**settings))
    # A mistyped path is refused now. Every later fault goes on the page.
    manual_paths(path)
    try:
        preview = Preview(_USUAL_PORT if port is None else port)
    except PublishError:
        if port is not None:
            raise
        preview = Preview(0)
    with suppress(KeyboardInterrupt), preview:
        for count, rebuilt in enumerate(watcher.rebuilds()):
            preview.show(rebuilt.page, rebuilt.errors, rebuilt.warnings)
            errors = list(rebuilt.errors)
            if kinds and not errors:
                try:
                    watcher.write(output or Path("build"), kinds)
                except CalcsheetError as fault:
                    errors.append(str(fault))
                    preview.show(None, errors, rebuilt.warnings)
            if not count:
                print(f"preview at {preview.url} (Ctrl-C stops it)", flush=True)
                if browser:
                    click.launch(preview.url)
            for message in (*errors, *(f"warning: {text}" for text in rebuilt.warnings)):
                print(message, file=sys.stderr)
            outcome = "failed" if errors else f"built; problems worked: {len(rebuilt.worked)}"
            print(f"{time.strftime('%H:%M:%S')} {outcome}", flush=True)
