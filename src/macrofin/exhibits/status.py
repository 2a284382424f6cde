"""What an exhibit says of the run that made it, apart from its note."""

from dataclasses import dataclass

TEST_RUN, ARCHIVED, LONG_RUN = "TEST RUN", "ARCHIVED ESTIMATES", "ARCHIVED LONG RUN"
NOT_CONVERGED = "CHAINS NOT CONVERGED"  # a warning that opens with these words is a mark too
MEANINGS = {
    TEST_RUN: "Simulations and searches are too short to be of use.",
    ARCHIVED: "They stand in for data that this build could not get.",
    LONG_RUN: "A stored summary of long chains stands in for running them.",
    NOT_CONVERGED: "The posterior is not reliable.",
}


@dataclass(frozen=True)
class Status:
    """The scenario, in a sentence or two; the marks, which are keys of `MEANINGS`; the warnings."""

    scenario: str = ""
    marks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def sentences(self) -> list[str]:
        """Return the line that follows a note, and then each warning."""
        line = " ".join([self.scenario, *(f"{mark}." for mark in self.marks)]).strip()
        warnings = [f"Warning: {message}" for message in self.warnings]
        return [line, *warnings] if line else warnings

    def in_brief(self) -> list[str]:
        """Return the few words that stay on a picture."""
        failed = [NOT_CONVERGED] if any(x.startswith(NOT_CONVERGED) for x in self.warnings) else []
        others = any(not message.startswith(NOT_CONVERGED) for message in self.warnings)
        return [*self.marks, *failed, *(["WARNING: see the note"] if others else [])]

    def to_text(self, title: str, note: str) -> str:
        """Return the text file that goes with a CSV file, whose layout has no room for it."""
        marks = [f"{mark}: {MEANINGS[mark]}" for mark in self.marks]
        warnings = [f"Warning: {message}" for message in self.warnings]
        return "\n".join([title, "", note, "", self.scenario, *marks, *warnings, ""])
