"""The names and labels of a model in the comparison's table and figure."""

from typing import TypedDict


class Layout(TypedDict):
    """One model's name, initials, sample and row labels.

    It is a dictionary because Snakemake detects changes in a rule's parameters only for built-in
    types.
    """

    name: str
    initials: str
    sample: str  # such as "1960Q1 to 2007Q4"
    labels: dict[str, str]  # of the model's variants, by key
