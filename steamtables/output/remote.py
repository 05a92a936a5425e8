"""Outputs at a URL, through fsspec: every call is retried, and no message shows a credential."""

from __future__ import annotations

import glob
import os
import posixpath
import re
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import unquote

from steamtables.errors import BuildError, InputError

T = TypeVar("T")

_URL = re.compile(r"((?:\w+::)*[A-Za-z][\w+.-]+)://")
_PASSWORD = re.compile(r"(?<=://)[^/:@\s]*:(\S*)@")
_SECRET = re.compile("key|secret|token|pass|credential|sas|connection_string|auth", re.IGNORECASE)
_SHORTEST_SECRET = 4
_PAUSES = (0.5, 2.0, 8.0)
"""Seconds before each further attempt."""
_LASTING = (FileNotFoundError, PermissionError, ValueError, TypeError, NotImplementedError)
_INSTALL = {"s3": '".[s3]"', "s3a": '".[s3]"', "gs": "gcsfs", "gcs": "gcsfs"}
_INSTALL |= dict.fromkeys(("az", "abfs", "abfss"), "adlfs")


def destination(given: object, options: Mapping[str, Any] | None = None) -> Path | Remote:
    """Where a path or a URL points. Nothing is contacted."""
    if isinstance(given, Remote):
        return given
    if not isinstance(given, str | os.PathLike):
        raise InputError(
            f"an output is a path or a URL, not a {type(given).__name__}. For an object store, "
            'give text such as "s3://bucket/table.zarr", and storage_options.'
        )
    if not (isinstance(given, str) and (found := _URL.match(given))):
        if options:
            raise InputError("storage_options go with a URL, given as text. Leave them out.")
        return Path(given).expanduser()

    import fsspec

    scheme, rest = found[1].lower(), given[found.end() :]
    if scheme in ("file", "local"):
        return Path(fsspec.url_to_fs(f"file://{unquote(rest.removeprefix('localhost'))}")[1])
    if scheme in ("http", "https") or "::" in given or "?" in rest or not rest.strip("/"):
        raise InputError(
            f"cannot write to this {scheme}:// URL. Give the store's own, such as "
            "s3://bucket/folder, with no chain or query; settings go in storage_options."
        )
    try:
        fsspec.get_filesystem_class(scheme)
    except ValueError:
        raise InputError(f"fsspec knows no {scheme}:// URLs. Try s3://, gs:// or az://.") from None
    except ImportError as error:
        cure = f"{error}."
        if package := _INSTALL.get(scheme):
            cure = f"In the folder of the steamtables project, run: pip install {package}"
        raise InputError(f"{scheme}:// needs a package that is not installed. {cure}") from None
    # As in a path, a doubled slash is one. An object store would keep it in the keys.
    return Remote(f"{scheme}://{re.sub('/+', '/', rest).rstrip('/')}", dict(options or {}))


@dataclass(frozen=True, repr=False)
class Remote:
    """An object, or a folder of them. It pickles, and connects wherever it is used."""

    url: str
    options: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def __repr__(self) -> str:
        return _PASSWORD.sub("", self.url)

    def __truediv__(self, name: str) -> Remote:
        return replace(self, url=f"{self.url}/{name}")

    @property
    def name(self) -> str:
        return self.url.rpartition("/")[2]

    @property
    def suffix(self) -> str:
        return posixpath.splitext(self.name)[1]

    @property
    def parent(self) -> Remote:
        if "://" not in (above := self.url.rpartition("/")[0]):
            raise InputError(f"{self} is a whole bucket. Add a name, as in s3://bucket/table.zarr.")
        return replace(self, url=above)

    def read(self, key: str) -> bytes | None:
        return self._call(lambda fs, root: _unless_absent(fs.cat_file, f"{root}/{key}"))

    def write(self, key: str, data: Any) -> None:
        self._call(lambda fs, root: fs.pipe_file(_with_folder(fs, f"{root}/{key}"), bytes(data)))

    def put(self, key: str, file: Path) -> None:
        from fsspec import AbstractFileSystem

        def put(fs: Any, root: str) -> None:
            target = _with_folder(fs, f"{root}/{key}")
            # fsspec's own way to move is to copy, and it takes a name with [ or * for a pattern.
            if fs.async_impl or type(fs).mv is AbstractFileSystem.mv:
                fs.put_file(str(file), target)
            else:
                # Unlike an object store, a file server shows a file while it grows.
                fs.put_file(str(file), f"{target}.partial")
                fs.mv(f"{target}.partial", target)

        self._call(put)

    def copy(self, key: str, other: Remote) -> None:
        """Within the store, if it can do that."""

        def copy(fs: Any, root: str) -> None:
            source, target = f"{root}/{key}", _with_folder(fs, f"{other._open()[1]}/{key}")
            try:
                fs.cp_file(source, target)
            except NotImplementedError:
                fs.pipe_file(target, fs.cat_file(source))

        self._call(copy)

    def listing(self) -> list[str]:
        """The keys of all objects below."""

        def listing(fs: Any, root: str) -> list[str]:
            found = _unless_absent(fs.find, root) or ()
            return [key for name in found if (key := name[len(root) + 1 :]) and key[-1] != "/"]

        return self._call(listing)

    def remove(self, keys: Iterable[str]) -> None:
        names = list(keys)

        def remove(fs: Any, root: str) -> None:
            paths = [f"{root}/{key}" for key in names]
            if fs.async_impl and len(paths) > 1 and not any(map(glob.has_magic, paths)):
                with suppress(FileNotFoundError):
                    return fs.rm(paths)
            for path in paths:
                _unless_absent(fs.rm_file, path)
            return None

        self._call(remove)

    def check_writable(self) -> None:
        """Find a wrong bucket or wrong credentials before the work is done."""
        probe = f".steamtables-{uuid.uuid4().hex}"
        self.write(probe, b"")
        self.remove([probe])

    def _open(self) -> tuple[Any, str]:
        import fsspec

        fs, root = fsspec.url_to_fs(self.url, **self.options)
        fs.invalidate_cache()
        return fs, root.rstrip("/")

    def _call(self, action: Callable[[Any, str], T]) -> T:
        for pause in (*_PAUSES, None):
            try:
                return action(*self._open())
            except Exception as error:
                kind = type(error).__name__
                reason = self._without_secrets(f"{kind}: {error}".rstrip(". "))
                lasting = isinstance(error, (*_LASTING, ImportError))
                if pause is None or lasting or re.search("Credential|Auth|Validation", kind):
                    break
            time.sleep(pause)
        # Raised out here, it does not carry the library's error, which may quote a credential.
        raise BuildError(
            f"could not write {self} ({reason}). Check the bucket, the endpoint and the "
            "credentials, here and on any workers."
        )

    def _without_secrets(self, text: str) -> str:
        import fsspec.config

        secrets = [*_secrets(self.options), *_secrets(os.environ), *_secrets(fsspec.config.conf)]
        for word in _PASSWORD.findall(self.url):
            # A store cuts the URL at its slashes, and may quote one piece as the bucket.
            secrets += [word, unquote(word), *word.split("/")]
        for secret in sorted(secrets, key=len, reverse=True):
            if len(secret) >= _SHORTEST_SECRET:
                text = text.replace(secret, "***")
        return re.sub(r"(://[^\s?]*)\?[^\s\"']*", r"\1", _PASSWORD.sub("", text))


@contextmanager
def uploading(target: Path | Remote) -> Iterator[Path]:
    """A local place to write. For a URL, what is there at the end of the block is uploaded."""
    if isinstance(target, Path):
        yield target
        return
    target.parent.check_writable()
    folder = Path(tempfile.mkdtemp(prefix="steamtables-"))
    try:
        yield folder / target.name
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    try:
        for file in filter(Path.is_file, sorted(folder.rglob("*"))):
            target.parent.put(file.relative_to(folder).as_posix(), file)
    except BuildError as error:
        raise BuildError(f"{error} The finished output is kept in {folder}") from None
    shutil.rmtree(folder)


def _secrets(settings: Mapping[str, Any], secret: bool = False) -> Iterator[str]:
    for name, value in settings.items():
        hidden = secret or bool(_SECRET.search(str(name)))
        if isinstance(value, Mapping):
            yield from _secrets(value, hidden)
        elif hidden and isinstance(value, str):
            yield value


def _unless_absent(action: Callable[[str], T], path: str) -> T | None:
    try:
        return action(path)
    except FileNotFoundError:
        return None


def _with_folder(fs: Any, path: str) -> str:
    """Object stores, fsspec's asynchronous kind, have no folders, and would make a bucket."""
    if not fs.async_impl:
        fs.makedirs(posixpath.dirname(path), exist_ok=True)
    return path
