"""How `make` installs: it makes a virtual environment, and names the cause if that or pip fails.

    python3 install.py venv FOLDER          makes the environment, or keeps one that is sound
    FOLDER/bin/python install.py pip ...    runs `pip install ...`

It must run on an old Python too, so as to say that it is too old.
"""

import platform
import shutil
import subprocess
import sys

OLDEST, NEWEST = (3, 11), (3, 13)  # the pins have wheels for these
VERSION = "{}.{}".format(*sys.version_info)
# Without a wheel, pip would try to compile these, and fail only after many minutes.
COMPILED = "h5py,llvmlite,matplotlib,numba,numpy,pandas,scipy"
WITHOUT_PINS = "make PINS= (and likewise make test PINS=)"


def another_python() -> str:
    for minor in range(NEWEST[1], OLDEST[1] - 1, -1):
        if shutil.which(f"python3.{minor}"):
            return f"Run: make PYTHON=python3.{minor}"
    return (
        "Install Python 3.13, from python.org or with `brew install python@3.13`, "
        "and run: make PYTHON=python3.13"
    )


def is_sound(folder: str) -> bool:
    """Whether the environment is of this Python, and has pip. A failed attempt may leave any."""
    identity = "import pip, platform; print(platform.python_version(), platform.machine())"
    try:
        said = subprocess.check_output(
            [f"{folder}/bin/python", "-c", identity], stderr=subprocess.DEVNULL
        )
    except (OSError, subprocess.CalledProcessError):
        return False
    return said.decode().split() == [platform.python_version(), platform.machine()]


def make_environment(folder: str) -> None:
    if sys.version_info[:2] < OLDEST:
        sys.exit(
            f"error: Python 3.11 or later is needed, and this is {VERSION}. {another_python()}"
        )
    if is_sound(folder):
        return
    try:
        import ensurepip  # noqa: F401
        import venv  # noqa: F401
    except ImportError:
        sys.exit(
            "error: this Python cannot make a virtual environment, as it lacks venv or ensurepip. "
            f"On Debian, Ubuntu or WSL, run `sudo apt install python{VERSION}-venv`, and make again"
        )
    if subprocess.call([sys.executable, "-m", "venv", "--clear", folder]):
        sys.exit(f"error: {folder} could not be made, for the reason above")


def why_pip_failed(is_pinned: bool) -> str:
    if is_pinned and (platform.system(), platform.machine()) == ("Darwin", "x86_64"):
        return (
            "The pinned numba has no wheel for an Intel Mac. To install the newest versions that "
            f"have one, run: {WITHOUT_PINS}\n"
            "If this Mac has Apple Silicon, its Python is an Intel one; install a native one."
        )
    if sys.version_info[:2] > NEWEST:
        cause = f"This is Python {VERSION}, and the pins are for 3.11 to 3.13. {another_python()}"
    else:
        cause = "Pip's reason is above. If it could not reach the network, just run make again."
    if is_pinned:
        cause += f"\nTo try other versions than the pinned ones, run: {WITHOUT_PINS}"
    return cause


def pip_install(*arguments: str) -> None:
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--only-binary", COMPILED]
    if subprocess.call([*command, *arguments]):
        cause = why_pip_failed(is_pinned="--constraint" in arguments)
        sys.exit(f"error: the packages could not be installed. {cause}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["venv"] and len(sys.argv) == 3:
        make_environment(sys.argv[2])
    elif sys.argv[1:2] == ["pip"]:
        pip_install(*sys.argv[2:])
    else:
        sys.exit(__doc__)
