"""The workflow's configuration, and the base class of all settings."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from macrofin.errors import SettingsError
from macrofin.validation import read_yaml, unknown_name

Effort = Literal["test", "standard", "paper"]
Model = TypeVar("Model", bound=BaseModel)


class Settings(BaseModel):
    """Frozen settings. An unknown key is refused, and one with no value has its default."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        for key, value in given.items():
            if key not in cls.model_fields:
                raise ValueError(unknown_name("key", key, cls.model_fields))
            if isinstance(value, bool) and cls.model_fields[key].annotation in (int, float):
                raise ValueError(f"{key} must be a number, not {str(value).lower()}.")
        return {key: value for key, value in given.items() if value is not None}


class Config(Settings):
    """config/config.yaml, with whatever `--config` changes."""

    title: str = ""  # of the report and the PDF
    mirror: str | None = None
    offline: bool = False
    allow_shorter: bool = False  # let a new download replace one that covers more dates
    data: Literal["optional", "required"] = "optional"
    effort: Effort = "standard"
    strict: bool = False  # the check then has no tolerance for revised or newer data
    verbose: bool = False  # show Snakemake's full output in place of the progress bar
    shards: int = Field(default=1, ge=1, le=1000)  # jobs for each large grid search


def validated(model: type[Model], given: Mapping[str, Any], where: object) -> Model:
    """Return checked and converted settings, or raise one message that names the key."""
    try:
        return model.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        key = "".join(f", {part}" for part in first["loc"])
        if first["type"] == "value_error":
            problem = str(first["ctx"]["error"])
        elif first["type"] == "literal_error":
            choices = re.findall(r"'(.*?)'", first["ctx"]["expected"])
            problem = unknown_name("value", first["input"], choices)
        elif first["type"] in ("tuple_type", "list_type"):
            problem = f"expected a list such as [a, b], not {first['input']!r}."
        elif first["type"] in ("too_short", "too_long"):
            problem = (
                f"{first['msg'].replace('Tuple', 'the list').replace(' after validation', '')}."
            )
        elif first["type"] == "missing":
            problem = "this setting is required."
        elif first["type"] in ("model_type", "dict_type"):
            problem = f"expected indented lines 'name: value', not {first['input']!r}."
        else:
            problem = f"{first['msg']}, not {first['input']!r}."
        raise SettingsError(f"{where}{key}: {problem}") from None


def load_config(path: Path | None, changes: Mapping[str, Any]) -> Config:
    """Load the configuration. `changes` override the file, which overrides the environment."""
    settings: dict[str, Any] = {}
    environment = {key: os.environ.get(f"MACROFIN_{key.upper()}") for key in ("mirror", "offline")}
    layers = {
        "A MACROFIN_ variable of the environment": environment,
        str(path): read_yaml(path) if path else {},
        "--config": changes,
    }
    for where, layer in layers.items():
        given = {key: None if value == "" else value for key, value in layer.items()}
        settings |= validated(Config, given, where).model_dump(exclude_unset=True)
    return Config(**settings)
