"""`python -m benchmarks [NAME ...]`: run all benchmarks, or those named."""

import os
import platform
import subprocess
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from pkgutil import iter_modules

from threadpoolctl import threadpool_limits


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


def main() -> None:
    modules = (module.name for module in iter_modules([str(Path(__file__).parent)]))
    known = [name for name in modules if name not in ("__main__", "timing")]
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"no benchmark {unknown.pop()!r}; there are: {', '.join(known)}")
    if len(names := sys.argv[1:] or known) > 1:
        # Each has a process of its own, or its peak of memory would count what an earlier one held.
        for name in names:
            subprocess.run([sys.executable, "-m", "benchmarks", name], check=True)
        return
    packages = ("numpy", "scipy", "seuif97", "CoolProp", "iapws", "chemicals")
    print(f"\n## {names[0]}\n")
    print(f"{processor()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in packages), end="\n\n", flush=True)
    with threadpool_limits(1):
        import_module(f"benchmarks.{names[0]}").run()


if __name__ == "__main__":
    main()
