"""The base of every part of a recipe, and errors that name the key at fault."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Union, get_args, get_origin

import pydantic
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from steamtables.errors import InputError, unknown

Number = Annotated[float, Field(allow_inf_nan=False)]


def _beside_the_recipe(path: str, info: pydantic.ValidationInfo) -> str:
    return str(Path((info.context or {}).get("folder", ""), Path(path).expanduser()))


DataPath = Annotated[str, pydantic.AfterValidator(_beside_the_recipe)]


class Section(BaseModel):
    """A TOML table whose keys are all known and whose values are never coerced."""

    model_config = ConfigDict(strict=True, extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                raise unknown("key", key, cls.model_fields)
        return data


def either(expected: str) -> pydantic.GetPydanticSchema:
    """Marks a union whose alternative is chosen by the TOML type of the value, so that a complaint
    concerns that one alone. `expected` lists them all, for a value of another type."""
    choose = pydantic.Discriminator(
        lambda value: _tag(type(value)),
        custom_error_type="alternative",
        custom_error_message=f"should be {expected}",
    )

    def schema(union: Any, handler: pydantic.GetCoreSchemaHandler) -> Any:
        tagged = tuple(Annotated[kind, pydantic.Tag(_tag(kind))] for kind in get_args(union))
        return handler.generate_schema(Annotated[Union[tagged], choose])  # noqa: UP007

    return pydantic.GetPydanticSchema(schema)


def _tag(kind: Any) -> str:
    kind = get_args(kind)[0] if get_origin(kind) is Annotated else get_origin(kind) or kind
    return f"<{dict if issubclass(kind, Section) else float if kind is int else kind}>"


Names = Annotated[str | list[str], either("a name or a list of them")]


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a file name or a key in front of any complaint from the block."""
    try:
        yield
    except ValidationError as error:
        raise InputError(f"{place}: {_describe(error.errors()[0])}") from None
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _describe(error: Mapping[str, Any]) -> str:
    # Tags in angle brackets are the alternatives of a union, which a user never typed.
    parts = [part for part in error["loc"] if not str(part).startswith("<")]
    key = "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in parts).lstrip(".")
    if error["type"] == "missing":
        problem = "this key is missing. Add it; `steamtables new` writes an example."
    elif error["type"] == "value_error":
        problem = str(error["ctx"]["error"])
    else:
        expected = error["msg"].replace("Input should", "should").replace("a valid ", "a ")
        expected = expected.replace("a integer", "an integer")
        if error["type"] in ("model_type", "dict_type"):
            expected = "should be a table of keys"
        problem = f"{expected[0].lower()}{expected[1:]}, not {error['input']!r:.60}."
    return f"{key}: {problem}" if key else problem
