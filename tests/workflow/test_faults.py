"""After any fault, no damaged file is used, and a rerun gives the results of an unbroken run."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import h5py
import pytest
from in_process import build
from workflow_runs import ROOT, run, tables

pytestmark = pytest.mark.slow
TARGET = ["results/studies/tiny/curves.csv", "--cores", "2"]
ENSEMBLE = "results/studies/tiny/ensembles/blocks/base/0-11.h5"
SOLUTIONS = "results/studies/tiny/solutions/blocks/base.h5"

# Loaded by every Python that the workflow starts: the write of the ensemble stops half way.
SABOTAGE = """
import errno, os, signal
fsync = os.fsync
def sabotaged(descriptor):
    if "0-11.h5" not in os.readlink(f"/proc/self/fd/{descriptor}"):
        return fsync(descriptor)
    os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
    %s
os.fsync = sabotaged
"""
CTRL_C = """
import os, signal, sys, time
signal.signal(signal.SIGINT, signal.default_int_handler)  # nohup and & would have it ignored
def interrupt(event, details):
    is_script = sys.argv[0].endswith(".py") and ".snakemake" in sys.argv[0]
    if event == "import" and details[0] == "h5py" and is_script == (%r != "snakemake"):
        os.killpg(0, signal.SIGINT)
        time.sleep(30)
sys.addaudithook(interrupt)
"""


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    build(folder, TARGET[0])
    return folder


def sabotaged(folder, action):
    build(folder, SOLUTIONS)  # and with them all else that does not need the ensemble
    (folder / "sitecustomize.py").write_text(SABOTAGE % action)
    env = os.environ | {"PYTHONPATH": f"{folder}:{ROOT / 'src'}"}
    return run(folder, *TARGET, succeeds=False, env=env, start_new_session=True)


@pytest.mark.skipif(sys.platform != "linux", reason="finds the file being written through /proc")
def test_a_run_killed_in_the_middle_of_a_write(tmp_path, unbroken):
    # The run has a process group of its own, so this kills all of it and nothing else.
    sabotaged(tmp_path, "os.killpg(0, signal.SIGKILL)")
    assert list((tmp_path / ENSEMBLE).parent.glob(".*.partial"))
    assert not (tmp_path / ENSEMBLE).exists()
    run(tmp_path, "--unlock")
    run(tmp_path, *TARGET, "--rerun-incomplete")
    assert tables(tmp_path) == tables(unbroken)
    assert not list(tmp_path.rglob("*.partial"))


@pytest.mark.skipif(sys.platform != "linux", reason="finds the file being written through /proc")
def test_a_full_disk(tmp_path, unbroken):
    output = sabotaged(tmp_path, "raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))")
    assert f"error: {ENSEMBLE}: could not be written (No space left on device)" in output
    assert not list(tmp_path.rglob("*0-11.h5*"))
    run(tmp_path, *TARGET)
    assert tables(tmp_path) == tables(unbroken)


def test_a_truncated_file_is_rebuilt(tmp_path, unbroken):
    folder = shutil.copytree(unbroken, tmp_path / "copy")
    os.truncate(folder / ENSEMBLE, (folder / ENSEMBLE).stat().st_size // 2)
    assert f"warning: {ENSEMBLE}: damaged" in run(folder, *TARGET)
    assert tables(folder) == tables(unbroken)


def test_corrupt_data_behind_a_sound_digest(tmp_path, unbroken):
    folder = shutil.copytree(unbroken, tmp_path / "copy")
    with h5py.File(folder / ENSEMBLE) as file:
        place = file["runs/infected"].id.get_chunk_info(0).byte_offset
    with (folder / ENSEMBLE).open("r+b") as file:
        file.seek(place + 5)
        file.write(b"rot")
    assert f"error: {ENSEMBLE}: damaged" in run(folder, *TARGET, "-R", "compare", succeeds=False)
    run(folder, *TARGET)
    assert tables(folder) == tables(unbroken)


def test_a_killed_job_is_explained(tmp_path):
    assert "lack of memory" in sabotaged(tmp_path, "os.kill(os.getpid(), signal.SIGKILL)")


@pytest.mark.parametrize("script", ["snakemake", "network.py"])
def test_ctrl_c_prints_one_line(tmp_path, script):
    """While the run is planned, and while a script is still importing."""
    (tmp_path / "sitecustomize.py").write_text(CTRL_C % script)
    env = os.environ | {"PYTHONPATH": f"{tmp_path}:{ROOT / 'src'}"}
    output = run(tmp_path, *TARGET, succeeds=False, env=env, start_new_session=True)
    (line,) = (line for line in output.splitlines() if not line.startswith("Using"))
    assert line.startswith("Interrupted.")


def test_a_newer_format_is_refused_and_left_alone(tmp_path, unbroken):
    folder = shutil.copytree(unbroken, tmp_path / "copy")
    with h5py.File(folder / ENSEMBLE, "r+") as file:
        file.attrs["format_version"] = 99
    assert f"error: {ENSEMBLE}: has format version 99" in run(folder, *TARGET, succeeds=False)
    assert (folder / ENSEMBLE).exists()


COUNT = (  # with enough edges for two kernels
    "import epimotif as em; edges = [[0, 1], [1, 2]] + [[i, i + 1] for i in range(4, 9999, 2)]; "
    "print(em.component_sizes(em.Network.from_edges(edges))[0])"
)


def compiled(cache, source):
    env = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(source)}
    command = [sys.executable, "-B", "-c", COUNT]
    return subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout


def test_the_compiled_cache_survives_races_damage_and_edits(tmp_path):
    source = shutil.copytree(ROOT / "src", tmp_path / "src")
    installed = set(source.rglob("*"))
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(compiled, [tmp_path] * 3, [source] * 3)) == ["3\n"] * 3
    files = sorted(tmp_path.glob("epimotif/*-*"))
    assert len(files) == 2
    os.truncate(files[0], 100)
    written = files[1].stat().st_mtime_ns
    assert compiled(tmp_path, source) == "3\n"
    assert files[0].stat().st_size > 100
    assert files[1].stat().st_mtime_ns == written
    with (source / "epimotif/kernels/jit.py").open("a") as file:
        file.write("CHANGED = 1  # in a file that both kernels import\n")
    compiled(tmp_path, source)
    assert len(list(tmp_path.glob("epimotif/*-*"))) == 4
    # Nothing is written into the package, and a cache that cannot be written is no obstacle.
    assert compiled(files[0] / "not a folder", source) == "3\n"
    assert set(source.rglob("*")) == installed


RELOAD = """
import importlib, pathlib
import epimotif as em
from epimotif.measures import percolation
print(percolation.component_sizes(em.Network.from_edges([[0, 1]], 3)).tolist())
path = pathlib.Path(percolation.__file__)
path.write_text(path.read_text().replace("if a != b:", "if False:"))
importlib.reload(percolation)
print(percolation.component_sizes(em.Network.from_edges([[0, 1]], 3)).tolist())
"""


def test_an_edited_kernel_is_compiled_again_after_a_reload(tmp_path):
    source = shutil.copytree(ROOT / "src", tmp_path / "src")
    env = os.environ | {"PYTHONPATH": str(source)}
    command = [sys.executable, "-B", "-c", RELOAD]
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert done.stdout == "[2, 1]\n[1, 1, 1]\n", done.stderr


UNCOMPILED = """
import epimotif as em
network = em.big_v(em.regular(30, 4, rng=1), 0.3, rng=1)
print(em.measure(network), em.measure(em.hyperstub(30, [{"shape": "K4", "count": 1}], rng=1)))
for process in ("sir", "sis"):
    print(em.simulate(network, process, tau=1, t_max=2, points=5, runs=2, rng=1).infected)
"""


def test_without_the_compiler_the_results_are_the_same():
    def output(**variables):
        command = [sys.executable, "-c", UNCOMPILED]
        done = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    assert output(NUMBA_DISABLE_JIT="1") == output()


def test_without_numbas_private_cache_the_kernels_still_run(tmp_path):
    hide = "import numba.core.compiler as c; del c.CompileResult._rebuild; "
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", hide + COUNT], env=env, capture_output=True)
    assert done.stdout == b"3\n"
    assert not list(tmp_path.glob("epimotif/*-*"))
