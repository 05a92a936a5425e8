"""Several Datasets bound into one document: a DataTree whose groups are the parts."""

from __future__ import annotations

from collections.abc import Iterable

import xarray as xr

from steamtables.output.printed.document import Document, Part
from steamtables.output.printed.layout import lay_out
from steamtables.output.printed.lettering import clean

TITLE = "Tables"


def bind(parts: Iterable[tuple[str, xr.Dataset]], **attributes: str | None) -> xr.DataTree:
    """A booklet of named Datasets. Where a name comes again, it gets a number."""
    groups: dict[str, xr.Dataset] = {}
    for name, dataset in parts:
        free, number = name, 1
        while free in groups:
            number += 1
            free = f"{name}-{number}"
        groups[free] = dataset
    tree = xr.DataTree(children={name: xr.DataTree(part) for name, part in groups.items()})
    tree.attrs = {key: value for key, value in attributes.items() if value}
    return tree


def datasets_of(source: xr.Dataset | xr.DataTree) -> list[xr.Dataset]:
    """In reading order."""
    if isinstance(source, xr.Dataset):
        return [source]
    own = [source.to_dataset()] if source.data_vars else []
    return own + [part for child in source.children.values() for part in datasets_of(child)]


def lay_out_booklet(tree: xr.DataTree) -> Document:
    """The parts keep their titles, and share one list of symbols and one of sources."""
    documents = [lay_out(dataset) for dataset in datasets_of(tree)]
    return Document(
        clean(str(tree.attrs.get("title", ""))).strip() or TITLE,
        clean(str(tree.attrs.get("summary", ""))).strip(),
        [Part(each.parts[0].tables, each.title, each.description) for each in documents],
        list(dict.fromkeys(symbol for each in documents for symbol in each.symbols)),
        list(dict.fromkeys(source for each in documents for source in each.sources)),
    )
