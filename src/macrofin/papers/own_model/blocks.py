"""The nested blocks of an own model's scenario: `estimate`, `news` and `show`."""

from collections.abc import Callable, Mapping
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from macrofin.empirics.moment_names import ALL_VAR_RESPONSES, VAR_MOMENTS
from macrofin.habit.news import EventStudy
from macrofin.pipeline.settings import Settings

MAX_SHOCKS, MAX_SERIES = 7, 6  # as many rows and columns of panels as fit on a page
FROM_DATA = "data"


class Bounds(Settings):
    """The range in which a parameter is estimated, and where the first search starts."""

    bounds: tuple[float, float]
    start: float | None = None  # by default, the calibration's value

    @model_validator(mode="before")
    @classmethod
    def _accept_bare_bounds(cls, given: Any) -> Any:
        return {"bounds": given} if isinstance(given, list | tuple) else given

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if not self.bounds[0] < self.bounds[1]:
            raise ValueError(f"bounds must be [lower, upper], not {list(self.bounds)}.")
        return self


class Target(Settings):
    """A moment's `value` and standard error. Without them it is measured on the data."""

    value: float | None = None
    se: float | None = Field(default=None, gt=0)
    function: Callable[..., float] | None = Field(default=None, exclude=True)  # Python only

    @model_validator(mode="before")
    @classmethod
    def _accept_short_forms(cls, given: Any) -> Any:
        if given is None or str(given).lower() == FROM_DATA:
            return {}
        if callable(given):
            return {"function": given}
        if not isinstance(given, Mapping | Target):
            raise ValueError(f"write '{FROM_DATA}', or {{value: 6.6, se: 2.0}}, not {given!r}.")
        return given

    @model_validator(mode="after")
    def _require_both(self) -> Self:
        if (self.value is None) != (self.se is None):
            raise ValueError("a given target needs both 'value' and 'se', which sets its weight.")
        return self


class EstimateBlock(Settings):
    """What to estimate, and from which moments."""

    parameters: dict[str, Bounds] = Field(min_length=1, max_length=50)
    moments: dict[str, Target]
    starts: int = Field(default=8, ge=1, le=200)
    samples: int = Field(default=100, ge=10, le=2000)  # simulated in each step of a search

    @field_validator("moments", mode="before")
    @classmethod
    def _expand(cls, given: Any) -> Any:
        """Accept a list of names, and replace `var_responses` by the responses' own names."""
        if isinstance(given, list | tuple) and all(isinstance(name, str) for name in given):
            given = dict.fromkeys(given, FROM_DATA)
        if not isinstance(given, Mapping) or ALL_VAR_RESPONSES not in given:
            return given
        if Target.model_validate(given[ALL_VAR_RESPONSES]) != Target():
            raise ValueError(f"{ALL_VAR_RESPONSES} takes only '{FROM_DATA}'. Give them one by one.")
        others = {name: target for name, target in given.items() if name != ALL_VAR_RESPONSES}
        return others | {name: FROM_DATA for name in VAR_MOMENTS if name not in others}

    @model_validator(mode="after")
    def _require_enough_moments(self) -> Self:
        if len(self.moments) < len(self.parameters):
            raise ValueError(
                f"there are fewer moments ({len(self.moments)}) than parameters "
                f"({len(self.parameters)}). Add moments, or estimate fewer parameters."
            )
        return self

    def from_data(self) -> list[str]:
        """Return the names of the moments that are to be measured on the data."""
        return [name for name, target in self.moments.items() if target.value is None]


class Specification(EstimateBlock):
    """The block, and all else that an estimation takes from its scenario."""

    study: EventStudy | None = None
    untargeted: tuple[str, ...] = ()  # moments to report without matching them
    quarters: int | None = None  # the length of a simulated sample, if the data do not set it
    seed: int
    tolerance: float
    test_run: bool = False  # cut every search short


class NewsSize(Settings):
    """How much of a shock is announced: enough to move a rate by `bp` basis points."""

    bp: float = Field(ge=0.1, le=100)
    moves: str = "funds_rate"


class Show(Settings):
    """What the exhibits show. An empty list stands for the default choice."""

    series: tuple[str, ...] = Field(default=(), max_length=MAX_SERIES)
    """The columns of the figure of macro responses."""
    shocks: tuple[str, ...] = Field(default=(), max_length=MAX_SHOCKS)
    """The shocks in the figures and in the decomposition."""
    moments: tuple[str, ...] = Field(default=(), max_length=40)
    """The rows of the table of moments, and the untargeted rows of the table of fit."""
