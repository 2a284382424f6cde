"""The words with which the table and the figure present a model."""

from typing import TypedDict


class Layout(TypedDict):
    """A dictionary, as Snakemake notices a change in a rule's parameters only in built-in types."""

    name: str
    initials: str
    sample: str  # such as "1960Q1 to 2007Q4"
    labels: dict[str, str]  # of the model's variants, by key
