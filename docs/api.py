"""Prints api.md from the signatures and docstrings of the public names. `make docs` runs it."""

import inspect
import re
import textwrap
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

import steamtables as st

INTRODUCTION = """\
# Python reference

<!-- Generated from the signatures and docstrings by `make docs`. -->

The examples assume `import steamtables as st`. Bare numbers are SI; see
[Units](getting-started.md#units). To annotate your own code, import the types of the choices, such
as `ModelName`, from `steamtables.arguments`.
"""
GROUPS = ("Functions", "Classes", "Errors and warnings")


def public() -> dict[str, Any]:
    return {name: getattr(st, name) for name in st.__all__ if not name.startswith("_")}


def sections(thing: Any) -> dict[str, str]:
    """The parts of a docstring by heading. What precedes the first heading is under ""."""
    first, *rest = re.split(r"^(\w+):\n", inspect.cleandoc(thing.__doc__ or ""), flags=re.M)
    bodies = (textwrap.dedent(body).strip() for body in rest[1::2])
    return {"": first.strip(), **dict(zip(rest[::2], bodies, strict=True))}


def entries(section: str) -> list[tuple[list[str], str]]:
    """Each "a, b: text" of a section, as its names and its text."""
    items = (" ".join(item.split()).partition(": ") for item in re.split(r"\n(?=\S)", section))
    return [(names.split(", "), text) for names, _, text in items if names]


def parameters(thing: Any) -> dict[str, inspect.Parameter]:
    """Empty for a class that users do not call with arguments of its own."""
    if inspect.isclass(thing) and not inspect.isfunction(thing.__init__):
        return {}
    taken = dict(inspect.signature(thing).parameters)
    is_named = any(p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in taken.values())
    return taken if is_named else {}


def types(thing: Any) -> dict[str, Any]:
    """By argument. The keys of `**keywords: Unpack[...]` are there too, and listed under it."""
    found = get_type_hints(thing)
    for name, kind in list(found.items()):
        found[f"**{name}"] = [name]
        for keys in filter(is_typeddict, get_args(kind)):
            found |= get_type_hints(keys) | {f"**{name}": list(keys.__annotations__)}
    return found


def choices(kind: Any) -> list[str]:
    if get_origin(kind) is Literal:
        return list(get_args(kind))
    return list(dict.fromkeys(choice for part in get_args(kind) for choice in choices(part)))


def _group(thing: Any) -> str:
    return GROUPS[inspect.isclass(thing) and 1 + issubclass(thing, Exception)]


def _call(name: str, thing: Any) -> str:
    bare = [p.replace(annotation=p.empty) for p in parameters(thing).values()]
    call = f"st.{name}{inspect.Signature(bare)}".replace("'", '"')
    return "\n".join(textwrap.wrap(call, 96, subsequent_indent="    ", break_on_hyphens=False))


def _arguments(thing: Any, section: str) -> str:
    kinds, rows = types(thing), ["| argument | meaning |", "|---|---|"]
    for names, text in entries(section):
        unnamed = [c for c in choices(kinds.get(names[0])) if f'"{c}"' not in text]
        if unnamed and not text.startswith("As for"):
            text += " Choices: " + ", ".join(f'"{choice}"' for choice in unnamed) + "."
        keys = [key for n in names for key in (kinds[n] if n.startswith("**") else [n])]
        rows.append(f"| {', '.join(f'`{key}`' for key in keys)} | {text} |")
    return "\n".join(rows)


def _entry(name: str, thing: Any) -> list[str]:
    parts = [f"### {name}"]
    if parameters(thing):
        parts.append(f"```python not-run\n{_call(name, thing)}\n```")
    for heading, text in sections(thing).items():
        if heading == "Args":
            text = _arguments(thing, text)
        elif heading == "Example":
            text = f"```pycon not-run\n{text}\n```"
        elif heading in ("Raises", "Warns"):
            listed = (f"`{', '.join(names)}`: {why}" for names, why in entries(text))
            text = f"**{heading}** " + "\n".join(listed)
        elif heading:
            text = f"**{heading}:** {text}"
        parts.append(text)
    return parts


def page() -> str:
    things, index, parts = public(), [], []
    for group in GROUPS:
        names = sorted(name for name, thing in things.items() if _group(thing) == group)
        index.append(f"- **{group}:** " + ", ".join(f"[`{n}`](#{n.lower()})" for n in names))
        parts += [f"## {group}", *(part for n in names for part in _entry(n, things[n]))]
    return "\n\n".join([INTRODUCTION.strip(), "\n".join(index), *parts]) + "\n"


if __name__ == "__main__":
    print(page(), end="")
