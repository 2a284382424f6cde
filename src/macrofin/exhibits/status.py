"""Labels and warnings on how an exhibit was computed, printed after its note."""

from dataclasses import dataclass

TEST_RUN, ARCHIVED, LONG_RUN = "TEST RUN", "ARCHIVED ESTIMATES", "ARCHIVED LONG RUN"
NOT_CONVERGED = "CHAINS NOT CONVERGED"  # a warning that starts so is shown like a mark
MEANINGS = {
    TEST_RUN: "Simulations and searches are too short to be of use.",
    ARCHIVED: "They stand in for data that this build could not get.",
    LONG_RUN: "A stored summary of long chains stands in for running them.",
    NOT_CONVERGED: "The posterior is not reliable.",
}


@dataclass(frozen=True)
class Status:
    """How an exhibit was computed.

    `scenario` describes the scenario in a sentence or two. `marks` are labels such as TEST RUN,
    which `MEANINGS` explains. `warnings` are those raised while computing the exhibit's inputs.
    """

    scenario: str = ""
    marks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def sentences(self) -> list[str]:
        """Return one line with the scenario and the marks, and then one for each warning."""
        line = " ".join([self.scenario, *(f"{mark}." for mark in self.marks)]).strip()
        warnings = [f"Warning: {message}" for message in self.warnings]
        return [line, *warnings] if line else warnings

    def figure_labels(self) -> list[str]:
        """Return the short labels that are printed on a figure itself."""
        failed = [NOT_CONVERGED] if any(x.startswith(NOT_CONVERGED) for x in self.warnings) else []
        others = any(not message.startswith(NOT_CONVERGED) for message in self.warnings)
        return [*self.marks, *failed, *(["WARNING: see the note"] if others else [])]

    def to_text(self, title: str, note: str) -> str:
        """Return the title, note and status as plain text, to accompany a table's CSV file."""
        marks = [f"{mark}: {MEANINGS[mark]}" for mark in self.marks]
        warnings = [f"Warning: {message}" for message in self.warnings]
        return "\n".join([title, "", note, "", self.scenario, *marks, *warnings, ""])
