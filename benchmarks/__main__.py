"""`python -m benchmarks [NAME ...]`: run all benchmarks, or those named."""

import os
import platform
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
    packages = ("numpy", "scipy", "seuif97", "CoolProp", "iapws", "chemicals")
    print(f"{processor()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for name in sys.argv[1:] or known:
        print(f"\n## {name}\n", flush=True)
        with threadpool_limits(1):
            import_module(f"benchmarks.{name}").run()


if __name__ == "__main__":
    main()
