"""Builds with real scheduler, worker and client processes on loopback, and their failures."""

import json
import os
import shutil
import signal
import socket
import subprocess
from pathlib import Path

import dask
import numpy as np
import psutil
import pytest
import xarray as xr
from distributed import Client

import steamtables as st
from tests.output.stored.forking import wait_for

pytestmark = pytest.mark.skipif(
    os.name != "posix", reason="the faults are POSIX signals and limits"
)

ROOT = Path(__file__).parents[3]
RECIPE = """
properties = ["enthalpy", "speed_of_sound"]
axes.temperature = { unit = "K", values = [{ start = 250, stop = 1200, count = 600 }] }
axes.pressure = { unit = "MPa", values = [{ start = 0.01, stop = 120, count = 500 }] }
storage.chunks = { temperature = 25, pressure = 125 }
"""


LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


class Processes:
    def __init__(self, folder, server):
        self.folder, self.server, self.started = folder, server, []
        self.file = folder / "scheduler.json"

    def start(self, *arguments, environment=None, **options):
        environment = {"PYTHONPATH": str(ROOT)} | (environment or {})
        process = self.server.start([*map(str, arguments)], self.folder, environment, **options)
        self.started.append(process)
        return process

    def scheduler(self, *arguments, **options):
        place = "--port", 0, "--scheduler-file", self.file
        process = self.start("dask", "scheduler", *LOOPBACK, *place, *arguments, **options)
        wait_for(lambda: self.file.exists() and self.file.read_text().endswith("}"))
        self.address = json.loads(self.file.read_text())["address"]
        return process

    def worker(self, **options):
        plain = "--no-nanny", "--nthreads", 1
        return self.start("dask", "worker", self.address, *LOOPBACK, *plain, **options)

    def await_workers(self, count):
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=90)

    def stop(self):
        for process in self.started:
            try:
                os.killpg(process.pid, signal.SIGKILL)
            except ProcessLookupError:
                continue
            finally:
                process.wait()


class Build(Processes):
    """One recipe, built by the command line."""

    def __init__(self, folder, server):
        super().__init__(folder, server)
        (folder / "table.toml").write_text(RECIPE)
        self.out = folder / "outputs"

    def begin(self, suffix, *arguments, **options):
        command = "steamtables", "build", "table.toml", "--format", suffix, *arguments
        return self.start(*command, **options)

    def run(self, *arguments, **options):
        return self.outcome(self.begin(*arguments, **options))

    def outcome(self, process):
        status, message = process.wait()
        assert "Traceback" not in message, message
        return status, message

    def await_progress(self, suffix):
        if suffix == "zarr":
            wait_for(lambda: len(list(self.out.glob(".*.partial/enthalpy/*"))) > 4)
        else:
            wait_for(
                lambda: any(file.stat().st_size > 400_000 for file in self.out.glob(".*.partial"))
            )

    def check(self, suffix):
        assert [path.name for path in self.out.iterdir()] == [f"table.{suffix}"]
        expected = st.build(self.folder / "table.toml", chunks=-1).compute(scheduler="sync")
        xr.testing.assert_allclose(
            xr.load_dataset(self.out / f"table.{suffix}"), expected, rtol=1e-11
        )

    def write_earlier(self, suffix):
        earlier = st.grid(temperature=[300], pressure=[1e5])
        path = st.write(earlier, self.out / f"table.{suffix}")
        return lambda: xr.testing.assert_identical(xr.load_dataset(path), earlier)


@pytest.fixture
def build(tmp_path, server):
    processes = Build(tmp_path, server)
    yield processes
    processes.stop()


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_a_killed_worker_does_not_stop_the_build(build, suffix):
    build.scheduler()
    victim, _ = build.worker(), build.worker()
    build.await_workers(2)
    client = build.begin(suffix, "--scheduler", build.file)
    build.await_progress(suffix)
    victim.send_signal(signal.SIGKILL)
    assert client.poll() is None
    assert build.outcome(client)[0] == 0
    build.check(suffix)


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT], ids=["killed", "ctrl-c"])
def test_a_stopped_client_leaves_the_earlier_output_whole(build, suffix, blow):
    check_earlier = build.write_earlier(suffix)
    client = build.begin(suffix)
    build.await_progress(suffix)
    client.send_signal(blow)
    assert build.outcome(client)[0] != 0
    check_earlier()

    if suffix == "zarr":
        # As a kill in the middle of a chunk would leave it: some variables, and one cut short.
        (store,) = build.out.glob(".*.partial")
        (store / "enthalpy/23.3").write_bytes(b"cut short")
        (store / "enthalpy/23.3.1234.partial").touch()
    assert build.run(suffix, *["--resume"] * (suffix == "zarr"))[0] == 0
    build.check(suffix)
    assert not list(build.out.rglob("*.partial"))


@pytest.mark.parametrize(("suffix", "room"), [("nc", 1_000_000), ("zarr", 20_000)])
def test_a_full_disk_leaves_the_earlier_output_whole(build, suffix, room):
    check_earlier = build.write_earlier(suffix)
    status, message = build.run(suffix, file_size=room)
    assert status == 1 and "could not write" in message
    check_earlier()
    assert build.run(suffix, *["--resume"] * (suffix == "zarr"))[0] == 0
    build.check(suffix)


def test_an_unreachable_scheduler(build):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        status, message = build.run("nc", "--scheduler", address, "--timeout", 1)
    assert status == 1 and f"could not reach the scheduler at {address} within 1 s" in message
    assert not build.out.exists()


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "silent"])
def test_a_scheduler_that_goes_away(build, blow):
    scheduler = build.scheduler()
    build.worker()
    build.await_workers(1)
    client = build.begin("nc", "--scheduler", build.address, "--timeout", 4)
    build.await_progress("nc")
    scheduler.send_signal(blow)
    status, message = build.outcome(client)
    assert status == 1 and "went away, or gave no answer within 4 s" in message
    assert not list(build.out.iterdir())


def test_a_worker_that_does_not_answer_is_not_blamed_on_the_scheduler(build, monkeypatch):
    build.scheduler()
    worker = build.worker()
    build.await_workers(1)
    table = xr.Dataset({"v": ("x", np.arange(4.0))}).chunk(2)
    with Client(build.address) as client:
        submit = client.submit

        def wake_and_submit(*arguments, **options):
            worker.send_signal(signal.SIGCONT)
            return submit(*arguments, **options)

        # As if it held the interpreter's lock, until the cluster has been found to be healthy.
        worker.send_signal(signal.SIGSTOP)
        monkeypatch.setattr(client, "submit", wake_and_submit)
        path = st.write(table, build.folder / "t.nc")
    xr.testing.assert_identical(xr.load_dataset(path), table.compute())


@pytest.mark.parametrize(
    ("package", "words"),
    [
        ("raise ImportError", "does not have steamtables"),
        ("__version__ = '0.0'", "has steamtables 0.0"),
    ],
)
def test_a_worker_without_this_version(build, package, words):
    (build.folder / "other").mkdir()
    (build.folder / "other/steamtables.py").write_text(package)
    other = {"PYTHONPATH": str(build.folder / "other")}
    build.scheduler(environment=other)
    build.worker(environment=other)
    status, message = build.run("nc", "--scheduler", build.file)
    assert status == 1 and words in message and st.__version__ in message


def test_a_scheduler_without_workers(build):
    build.scheduler()
    status, message = build.run("nc", "--scheduler", build.file, "--timeout", 2)
    assert status == 1 and "no worker for 2 s" in message


@pytest.mark.parametrize("suffix", ["nc", "zarr"])
def test_two_builds_at_once_give_one_whole_result(build, suffix):
    outcomes = [build.outcome(client) for client in [build.begin(suffix), build.begin(suffix)]]
    assert min(status for status, _ in outcomes) == 0
    assert all(status == 0 or "another build" in message for status, message in outcomes)
    build.check(suffix)


def test_a_local_cluster_listens_on_loopback_alone(build):
    client = build.begin("zarr", "--workers", 2)
    build.await_progress("zarr")
    family = [psutil.Process(client.pid), *psutil.Process(client.pid).children(recursive=True)]
    ports = [c for process in family for c in process.net_connections() if c.status == "LISTEN"]
    assert len(ports) >= 3 and {port.laddr.ip for port in ports} == {"127.0.0.1"}
    assert build.outcome(client)[0] == 0
    build.check("zarr")


def test_ctrl_c_stops_a_local_cluster_quietly(build):
    client = build.begin("nc", "--workers", 1)
    build.await_progress("nc")
    os.killpg(client.pid, signal.SIGINT)
    assert build.outcome(client)[0] == 130
    assert not list(build.out.iterdir())


def test_threads_and_an_active_client_agree_whatever_the_chunks(build):
    build.scheduler()
    build.worker()
    axes = {"temperature": np.linspace(250, 1200, 41), "pressure": np.geomspace(1e3, 2e8, 29)}
    expected = st.grid(**axes, properties="all")

    def check(name, table):
        xr.testing.assert_allclose(
            xr.load_dataset(st.write(table, build.folder / name)), expected, rtol=1e-9
        )

    for threads, chunks in ((1, 30), (4, {"temperature": 7})):
        with dask.config.set(num_workers=threads):
            check("threads.nc", st.grid(**axes, properties="all", chunks=chunks))
    with Client(build.address) as client:
        table = st.grid(**axes, properties="all", chunks={"pressure": 11})
        check("client.nc", table)
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) == 3
        check("persisted.zarr", table.persist())
        xr.testing.assert_allclose(table.compute(), expected, rtol=1e-9)


@pytest.mark.skipif(not shutil.which("openssl"), reason="no openssl to make a certificate with")
def test_tls_from_dasks_settings(build):
    key, certificate = build.folder / "key.pem", build.folder / "certificate.pem"
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost"
    subprocess.run(
        [*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
    prefix = "DASK_DISTRIBUTED__COMM__"
    settings = {f"{prefix}REQUIRE_ENCRYPTION": "True", f"{prefix}TLS__CA_FILE": str(certificate)}
    for role in ("SCHEDULER", "WORKER", "CLIENT"):
        settings |= {
            f"{prefix}TLS__{role}__CERT": str(certificate),
            f"{prefix}TLS__{role}__KEY": str(key),
        }
    build.scheduler("--protocol", "tls", environment=settings)
    build.worker(environment=settings)
    assert build.address.startswith("tls://")
    assert build.run("nc", "--scheduler", build.file, environment=settings)[0] == 0
    build.check("nc")
