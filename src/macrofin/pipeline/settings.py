"""The workflow's configuration, and what all settings files have in common."""

import os
from collections.abc import Mapping
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from macrofin.errors import SettingsError
from macrofin.validation import unknown_name

Effort = Literal["test", "standard", "paper"]
Model = TypeVar("Model", bound=BaseModel)


class Settings(BaseModel):
    """Frozen settings that refuse an unknown key, and suggest the nearest one."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, Mapping) else ():
            if key not in cls.model_fields:
                raise ValueError(unknown_name("key", key, cls.model_fields))
        return given


class Config(Settings):
    """config/config.yaml, with whatever `--config` changes."""

    mirror: str | None = None
    offline: bool = False
    data: Literal["optional", "required"] = "optional"
    effort: Effort = "standard"
    shards: int = Field(default=4, ge=1, le=1000)


def validated(model: type[Model], given: Mapping[str, Any], where: object) -> Model:
    """Return checked and converted settings, or raise one message that names the key."""
    try:
        return model.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        key = "".join(f", {part}" for part in first["loc"])
        if first["type"] == "value_error":
            problem = str(first["ctx"]["error"])
        elif first["type"] == "missing":
            problem = "this setting is required."
        elif first["type"] in ("model_type", "dict_type"):
            problem = f"expected indented lines 'name: value', not {first['input']!r}."
        else:
            problem = f"{first['msg']}, not {first['input']!r}."
        raise SettingsError(f"{where}{key}: {problem}") from None


def load_config(given: Mapping[str, Any]) -> Config:
    """Check the configuration. The environment fills in `mirror` and `offline` if they are unset."""
    from_environment = {
        key: value
        for key in ("mirror", "offline")
        if (value := os.environ.get(f"MACROFIN_{key.upper()}"))
    }
    settings = from_environment | {key: value for key, value in given.items() if value is not None}
    return validated(Config, settings, "The configuration")
