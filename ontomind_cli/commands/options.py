"""Options that several commands share."""

import click

from ontomind.results.diagrams import DIAGRAM_FORMATS

drawing_format = click.option(
    "--format",
    "format_name",
    type=click.Choice(["text", *DIAGRAM_FORMATS], case_sensitive=False),
    default="text",
    help="A tree for the terminal, which is the default, or a diagram for Graphviz or Mermaid.",
)
