"""From LLVM code to an object file for this processor, and from that to an address to call.

Loading needs llvmlite alone, which imports in a tenth of the time that numba takes.
"""

from __future__ import annotations

import platform
import sys
from collections.abc import Sequence
from functools import cache
from typing import Any

from llvmlite import binding

_ENTRY = "steamtables_kernel"
_C_LIBRARY = {"exp", "expm1", "log", "pow", "sin", "tan", "atan", "sqrt"}

_engines: list[Any] = []
"""They own the loaded code."""


@cache
def processor() -> tuple[str, str]:
    """The name and the features of the processor, for which code is compiled."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return binding.get_host_cpu_name(), features


def _is_near() -> bool:
    """Whether code finds its constants by their distance, which spares an instruction for each.

    That takes a linker that keeps them together. Elsewhere the model and linker are numba's.
    """
    return sys.platform == "linux" and platform.machine() == "x86_64"


def _target() -> Any:
    name, features = processor()
    layout = {"codemodel": "small", "reloc": "pic"} if _is_near() else {"codemodel": "jitdefault"}
    target = binding.Target.from_triple(binding.get_process_triple())
    return target.create_target_machine(name, features, opt=3, jit=True, **layout)


def assemble(entry: str, sources: Sequence[str]) -> bytes:
    """Link the modules, and optimise them for the one function that will be called."""
    target, context = _target(), binding.create_context()
    module, *others = modules = [binding.parse_assembly(text, context) for text in sources]
    for each in modules:
        each.triple, each.data_layout = target.triple, str(target.target_data)
    for other in others:
        module.link_in(other)
    for value in (*module.functions, *module.global_variables):
        if value.name == entry:
            value.name = _ENTRY
        elif not value.is_declaration and not value.name.startswith("llvm."):
            value.linkage = "internal"
    if others:  # One module is a loop over a formula, which the optimiser would only make slower.
        builder = binding.create_pass_builder(target, binding.create_pipeline_tuning_options(3))
        builder.getModulePassManager().run(module, builder)
    needed = {f.name for f in module.functions if f.is_declaration} - _C_LIBRARY
    if needed := {name for name in needed if not name.startswith("llvm.")}:
        raise RuntimeError(f"the code would need numba to run: it calls {', '.join(needed)}")
    return target.emit_object(module)


def load(code: bytes) -> int:
    if _is_near():
        engine = binding.create_lljit_compiler(_target(), use_jit_link=True)
        library = binding.JITLibraryBuilder().add_object_img(code).add_current_process()
        _engines.append((engine, linked := library.export_symbol(_ENTRY).link(engine, _ENTRY)))
        return linked[_ENTRY]
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _target())
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return engine.get_function_address(_ENTRY)
