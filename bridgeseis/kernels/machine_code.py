"""Compiled kernels as functions that Python can call, with llvmlite alone."""

import ctypes
import sys
from collections.abc import Callable, Hashable
from functools import cache
from numbers import Integral, Real
from typing import Any

import numpy as np
from llvmlite import binding

Kind = Hashable

_FAST_CALL = 0x80  # METH_FASTCALL of Python's C interface
_loaded: list[object] = []  # code must stay in memory while any function points to it


class _MethodDefinition(ctypes.Structure):
    """PyMethodDef."""

    _fields_ = (
        ("name", ctypes.c_char_p),
        ("address", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


_new_function = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.POINTER(_MethodDefinition), ctypes.py_object, ctypes.c_void_p
)(("PyCFunction_NewEx", ctypes.pythonapi))


def kind_of(value: object) -> Kind:
    """All that machine code takes for granted about an argument."""
    if isinstance(value, np.ndarray) and value.dtype.isnative:
        return value.dtype.char, value.ndim, value.flags.c_contiguous, value.flags.writeable
    if isinstance(value, tuple):
        return getattr(value, "_fields", None), *map(kind_of, value)
    if isinstance(value, Real):
        return "int" if isinstance(value, Integral) else "float"
    raise TypeError(f"a kernel takes arrays, numbers and tuples of those, not {value!r}")


@cache
def _processor() -> tuple[str, str]:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    return binding.get_host_cpu_name(), features


@cache
def machine() -> str:
    """What code is made for. The nodes of a cluster share a home folder, but not a processor."""
    versions = sys.implementation.cache_tag, np.__version__, binding.llvm_version_info
    return f"{binding.get_process_triple()} {_processor()} {versions} {object.__basicsize__}"


def target_machine() -> Any:
    name, features = _processor()
    target = binding.Target.from_triple(binding.get_process_triple())
    # The relocations are those of numba's own code.
    relocation = "static" if target.name.startswith("x86") else "default"
    relocation = "pic" if target.name.startswith("ppc") else relocation
    return target.create_target_machine(name, features, 3, relocation, "jitdefault", jit=True)


@cache
def _engine() -> Any:
    """One holds all the code, since making an engine takes longer than loading a kernel."""
    # numba's code takes this name for the class, where Python's own is a pointer to the class.
    binding.add_symbol("PyExc_ValueError", id(ValueError))
    empty = binding.parse_assembly("")
    engine = binding.create_mcjit_compiler(empty, target_machine())
    engine.remove_module(empty)  # compiling even that takes longer than all the rest
    return engine


class Code:
    """Loaded code. `run` hands arguments of other kinds to the function last given to `pass_to`."""

    def __init__(self, code: bytes, symbol: str, otherwise: Callable[..., Any]) -> None:
        """`symbol` is the one function that the code exports, and no other code may share it."""
        engine = _engine()
        engine.add_object_file(binding.ObjectFileRef.from_data(code))
        engine.finalize_object()
        definition = _MethodDefinition(b"kernel", engine.get_function_address(symbol), _FAST_CALL)
        _loaded.append((engine, definition))
        self._otherwise = [otherwise]
        held = self._otherwise, np.ndarray, tuple
        self.run: Callable[..., Any] = _new_function(definition, held, None)

    def pass_to(self, otherwise: Callable[..., Any]) -> None:
        self._otherwise[0] = otherwise
