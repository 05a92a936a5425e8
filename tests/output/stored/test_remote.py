"""Outputs at URLs: in memory, and on an S3 server that is started here, on loopback."""

import os
import re
import signal
import sys
import time
import traceback
import urllib.request
import uuid
from pathlib import Path

import fsspec
import pytest
import xarray as xr
from fsspec.implementations.memory import MemoryFileSystem

import steamtables as st
from steamtables.output import remote
from tests.output.stored.forking import wait_for
from tests.output.stored.test_cluster import Processes
from tests.output.stored.test_zarr import RECIPE, computed, interrupt  # noqa: F401

SECRET = "dummy-secret-for-moto"
EARLIER = xr.Dataset({"earlier": ("x", [1.0, 2.0])})


@pytest.fixture(autouse=True)
def no_real_account(monkeypatch):
    for name in [name for name in os.environ if name.startswith(("AWS_", "FSSPEC_"))]:
        monkeypatch.delenv(name)
    for name, value in {
        "EC2_METADATA_DISABLED": "true",
        "ACCESS_KEY_ID": "dummy-id",
        "SECRET_ACCESS_KEY": SECRET,
        "DEFAULT_REGION": "us-east-1",
        "CONFIG_FILE": os.devnull,
        "SHARED_CREDENTIALS_FILE": os.devnull,
    }.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    monkeypatch.setattr(fsspec.config, "conf", {})
    monkeypatch.setattr(remote, "_PAUSES", (0, 0))


@pytest.fixture
def table(recipe, interpreted):
    return st.build(recipe(RECIPE))


@pytest.fixture
def memory():
    """The URL of an empty folder, and a function that gives the files below it."""
    fs, root = MemoryFileSystem(), f"/{uuid.uuid4().hex}"
    yield (
        f"memory:/{root}",
        lambda: {key[len(root) + 1 :]: fs.cat_file(key) for key in fs.find(root)},
    )
    for key in fs.find(root):
        fs.rm_file(key)


@pytest.fixture(scope="module")
def endpoint():
    pytest.importorskip("s3fs")
    moto = pytest.importorskip("moto.server").ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    moto.start()
    yield f"http://127.0.0.1:{moto.get_host_and_port()[1]}"
    moto.stop()


@pytest.fixture
def bucket(endpoint, monkeypatch):
    monkeypatch.setenv("AWS_ENDPOINT_URL", endpoint)
    name = uuid.uuid4().hex
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    direct.open(urllib.request.Request(f"{endpoint}/{name}", method="PUT")).close()
    return f"s3://{name}"


def load(url, **options):
    return xr.load_dataset(url, engine="zarr", storage_options=options or None)


def failing(monkeypatch, method, when, error):
    original = getattr(MemoryFileSystem, method)

    def call(self, *arguments, **options):
        if when(*arguments):
            raise error
        return original(self, *arguments, **options)

    monkeypatch.setattr(MemoryFileSystem, method, call)


def test_a_url_holds_the_same_files_as_a_folder(table, memory, tmp_path):
    url, files = memory
    assert st.write(table, f"{url}/t.zarr") == f"{url}/t.zarr"
    local = st.write(table, f"{tmp_path.as_uri()}/t.zarr")
    assert local == tmp_path / "t.zarr"
    on_disk = filter(Path.is_file, local.rglob("*"))
    assert files() == {file.relative_to(tmp_path).as_posix(): file.read_bytes() for file in on_disk}


def test_an_earlier_store_stays_until_a_resumed_one_is_whole(table, memory, computed):  # noqa: F811
    url, files = memory
    path = st.write(EARLIER, f"{url}/t.zarr")
    interrupt(table, path, after=4)
    xr.testing.assert_identical(load(path), EARLIER)
    assert not [key for key in files() if re.search(r"partial.*/\.z", key)]
    with pytest.raises(st.InputError, match="another recipe"):
        st.write(table * 2, path, resume=True)

    computed.clear()
    st.write(table, path, resume=True)
    assert len(computed) == 6
    whole = files()
    assert all(key.startswith("t.zarr/") and "earlier" not in key for key in whole)

    computed.clear()
    MemoryFileSystem().pipe_file(f"{path}/density/2.1", bytes(240))
    st.write(table, path, resume=True)
    assert computed == [25] and files() == whole
    xr.testing.assert_identical(load(path), table.compute())


def test_a_copy_that_is_cut_short_is_finished_later(table, memory, monkeypatch, computed):  # noqa: F811
    path = st.write(EARLIER, f"{memory[0]}/t.zarr")
    with monkeypatch.context() as patch, pytest.raises(st.BuildError, match="kept as") as error:
        failing(patch, "cp_file", lambda source, _: source.endswith("enthalpy/3.0"), OSError())
        st.write(table, path)
    with pytest.raises((FileNotFoundError, ValueError)):
        load(path)
    expected = table.compute()
    xr.testing.assert_identical(load(re.search(r"kept as (\S+),", str(error.value))[1]), expected)
    computed.clear()
    xr.testing.assert_identical(load(st.write(table, path, resume=True)), expected)
    assert computed == []


@pytest.mark.parametrize("last", [".zgroup", ".zattrs", "density/0.0"])
def test_a_kill_while_the_draft_is_deleted_costs_nothing(
    table,
    memory,
    monkeypatch,
    computed,  # noqa: F811
    last,
):
    path, name = f"{memory[0]}/t.zarr", re.compile(rf"partial/\w+/{last}$")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        failing(patch, "rm_file", name.search, KeyboardInterrupt())
        st.write(table, path)
    computed.clear()
    st.write(table, path, resume=True)
    assert computed == [] and all(key.startswith("t.zarr/") for key in memory[1]())
    xr.testing.assert_identical(load(path), table.compute())


def test_names_with_brackets_and_blanks(memory, tmp_path):
    st.write(EARLIER, f"{memory[0]}/x[1].csv")
    st.write(EARLIER.chunk(), f"{memory[0]}/x[1].zarr")
    assert {key.partition("/")[0] for key in memory[1]()} == {"x[1].csv", "x[1].zarr"}
    path = tmp_path / "Lauf 1 ü/t.zarr"
    assert st.write(EARLIER, path.as_uri()) == path


def test_transient_errors_are_retried(table, memory, monkeypatch):
    seen = set()

    def first_time(path, *_):
        return path not in seen and not seen.add(path)

    for method in ("pipe_file", "cp_file"):
        failing(
            monkeypatch, method, lambda path, _, m=method: first_time((m, path)), TimeoutError()
        )
    xr.testing.assert_identical(load(st.write(table, f"{memory[0]}/t.zarr")), table.compute())
    assert len(seen) > 100


def test_a_build_that_another_overtook_says_so(table, memory):
    path = f"{memory[0]}/t.zarr"
    with pytest.raises(st.BuildError, match="another build"):
        st.write(
            table, path, progress=lambda done, total: done == total and st.write(EARLIER, path)
        )
    xr.testing.assert_identical(load(path), EARLIER)


def test_other_objects_are_not_replaced(table, memory):
    MemoryFileSystem().pipe_file(f"{memory[0]}/t.zarr/notes.txt", b"mine")
    with pytest.raises(st.InputError, match="not a Zarr store"):
        st.write(table, f"{memory[0]}/t.zarr")
    assert memory[1]() == {"t.zarr/notes.txt": b"mine"}


def test_other_formats_are_uploaded_or_kept(table, memory, monkeypatch, command, tmp_path):
    url, files = memory
    assert (
        command("build", "table.toml", "--out", url, "--format", "csv")[1] == f"{url}/table.csv\n"
    )
    assert [path.name for path in tmp_path.iterdir()] == ["table.toml"]
    assert files() == {"table.csv": st.write(table, "t.csv").read_bytes()}

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    failing(monkeypatch, "put_file", lambda *_: True, OSError("no route"))
    with pytest.raises(st.BuildError, match=r"no route.*kept in") as error:
        st.write(table, f"{url}/t.nc")
    kept = Path(str(error.value).partition("kept in ")[2], "t.nc")
    xr.testing.assert_identical(xr.load_dataset(kept), table.compute())


def test_no_error_shows_a_credential(table, monkeypatch):
    given, typed = uuid.uuid4().hex, uuid.uuid4().hex
    quoting = PermissionError(f"refused {given}, {typed}, {SECRET} at x://host/a?sig=signed")
    failing(monkeypatch, "pipe_file", lambda *_: True, quoting)
    with pytest.raises(st.BuildError, match="refused") as error:
        st.write(table, f"memory://me:{typed}@host/t.zarr", storage_options={"a": {"token": given}})
    shown = "".join(traceback.format_exception(error.value))
    assert not [word for word in (given, typed, SECRET, "signed") if word in shown]


def test_no_error_shows_part_of_a_password_with_a_slash(monkeypatch):
    first, second = uuid.uuid4().hex, uuid.uuid4().hex
    failing(monkeypatch, "pipe_file", lambda *_: True, ValueError(f'bad bucket "me:{first}"'))
    with pytest.raises(st.BuildError, match="bad bucket") as error:
        st.write(EARLIER, f"memory://me:{first}/{second}@host/t.zarr")
    assert first not in str(error.value) and second not in str(error.value)


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (Path("memory://bucket/t.zarr"), "is a URL"),
        ("nowhere://bucket/t.zarr", "knows no nowhere://"),
        ("memory://bucket/t.zarr?sig=1", "no chain or query"),
        ("memory://t.nc", "a whole bucket"),
        ({}, "a path or a URL"),
    ],
)
def test_what_cannot_be_written_to_leaves_no_folder(path, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(st.InputError, match=words):
        st.write(EARLIER, path)
    assert not list(tmp_path.iterdir())


def test_a_missing_extra_is_named(monkeypatch):
    def absent(scheme):
        raise ImportError("Install s3fs to access S3")

    monkeypatch.setitem(sys.modules, "s3fs", None)
    monkeypatch.setattr(fsspec, "get_filesystem_class", absent)
    with pytest.raises(st.InputError, match=r'pip install "\.\[s3\]"'):
        remote.destination("s3://bucket/t.zarr", {"endpoint_url": "http://127.0.0.1:1"})


def test_s3_with_storage_options(bucket, endpoint):
    options = {"endpoint_url": endpoint, "key": "dummy-id", "secret": SECRET}
    st.write(EARLIER, f"{bucket}/t.csv", storage_options=options)
    st.write(EARLIER.chunk(), f"{bucket}/t.zarr", storage_options=options)
    xr.testing.assert_identical(load(f"{bucket}/t.zarr", **options), EARLIER)
    stored = fsspec.filesystem("s3", **options).cat(bucket, recursive=True, on_error="omit")
    assert f"{bucket[5:]}/t.csv" in stored
    assert not any(SECRET.encode() in content for content in stored.values())
    with pytest.raises(st.BuildError, match="bucket does not exist"):
        st.write(EARLIER, f"{bucket}-other/t.zarr", storage_options=options)


def test_s3_with_a_doubled_slash(bucket, endpoint):
    options = {"endpoint_url": endpoint}
    path = st.write(EARLIER.chunk(), f"{bucket}//run//t.zarr", storage_options=options)
    assert path == f"{bucket}/run/t.zarr"
    xr.testing.assert_identical(load(path, **options), EARLIER)


def test_s3_without_credentials(bucket, endpoint, monkeypatch):
    monkeypatch.delenv("AWS_ACCESS_KEY_ID")
    monkeypatch.delenv("AWS_SECRET_ACCESS_KEY")
    options = {"endpoint_url": endpoint, "skip_instance_cache": True}
    with pytest.raises(st.BuildError, match="Unable to locate credentials"):
        st.write(EARLIER, f"{bucket}/t.zarr", storage_options=options)


@pytest.mark.skipif(os.name != "posix", reason="the faults are POSIX signals")
def test_s3_outlasts_a_killed_worker_and_a_killed_client(bucket, endpoint, table, server, tmp_path):
    path, options = f"{bucket}/table.zarr", {"endpoint_url": endpoint}
    fs = fsspec.filesystem("s3", use_listings_cache=False, **options)
    st.write(EARLIER, path, storage_options=options)
    settings = {"environment": {k: v for k, v in os.environ.items() if k.startswith("AWS_")}}
    processes = Processes(tmp_path, server)
    build = "steamtables", "build", "table.toml", "--format", "zarr", "--out", bucket
    build += "--scheduler", processes.file

    def drafted(part):
        time.sleep(0.05)
        return sum(part in key for key in fs.find(f"{bucket}/.table.zarr.partial"))

    try:
        processes.scheduler()
        worker = processes.worker(**settings)
        client = processes.start(*build, **settings)
        wait_for(lambda: drafted("/.unfinished/"))
        client.send_signal(signal.SIGKILL)
        assert client.wait()[0] == -signal.SIGKILL
        xr.testing.assert_identical(load(path, **options), EARLIER)

        before = drafted("/density/")
        client = processes.start(*build, "--resume", **settings)
        wait_for(lambda: drafted("/density/") > before + 1)
        worker.send_signal(signal.SIGKILL)
        assert client.poll() is None
        processes.worker(**settings)
        assert client.wait()[0] == 0
    finally:
        processes.stop()
    xr.testing.assert_allclose(load(path, **options), table.compute(), rtol=1e-11)
    assert not drafted("")
