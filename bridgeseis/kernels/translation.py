"""A kernel's source to machine code: numba's, behind an entry that reads Python's arguments.

numba's own entry needs numba in the process, and takes longer than many kernels run.
"""

from collections.abc import Callable
from functools import cache
from numbers import Integral
from typing import Any

import numba
import numpy as np
from llvmlite import binding, ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.np.arrayobj import populate_array

from bridgeseis.kernels.machine_code import target_machine
from bridgeseis.kernels.simd_code import OPERATIONS
from bridgeseis.kernels.simd_rows import ROW_OPERATIONS

# Full fastmath would remove the checks for NaN. Kernels allocate nothing, so they run without
# numba's reference counting, which would cost more than most helpers that take an array.
_OPTIONS = {"fastmath": {"reassoc", "contract"}, "error_model": "numpy", "_nrt": False}
_OPTIONS |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}

_POINTER, _SIZE, _INT, _BYTE = cgutils.voidptr_t, cgutils.intp_t, cgutils.int32_t, cgutils.int8_t
_HEADER = ir.ArrayType(_BYTE, object.__basicsize__)
# In pointers: an object's class ends its header, and a tuple's items follow its fixed part.
_CLASS = object.__basicsize__ // tuple.__itemsize__ - 1
_ITEMS = tuple.__basicsize__ // tuple.__itemsize__
# The beginnings of numpy's PyArrayObject and PyArray_Descr, which its binary interface fixes.
_DTYPE = ir.LiteralStructType([_HEADER, _POINTER, _BYTE, _BYTE, _BYTE, _BYTE, _INT])
_BYTE_ORDER, _TYPE_NUMBER = 4, 6
_SIZES = _SIZE.as_pointer()
_ARRAY = ir.LiteralStructType(
    [_HEADER, _POINTER, _INT, _SIZES, _SIZES, _POINTER, _DTYPE.as_pointer(), _INT]
)
_DATA, _DIMENSIONS, _SHAPE, _STRIDES, _, _DESCRIPTION, _FLAGS = range(1, 8)
_CONTIGUOUS, _WRITEABLE = 0x1, 0x400
_SWAPPED = ord(np.dtype(float).newbyteorder().byteorder)


@cache  # the type holds only a weak reference
def _helper(function: Callable[..., Any]) -> Any:
    return numba.njit(forceinline=True, **_OPTIONS)(function)


def helper_type(function: Callable[..., Any]) -> Any:
    return numba.typeof(_helper(function))


def primitive_type(name: str) -> Any:
    cpu_target.typing_context.refresh()
    return cpu_target.typing_context.resolve_value_type((OPERATIONS | ROW_OPERATIONS)[name])


def translate(
    function: Callable[..., Any], arguments: tuple[Any, ...], symbol: str
) -> tuple[bytes, bool]:
    """The object code for arguments like these, and whether it runs without numba."""
    signature = tuple(map(_type_of, arguments))
    dispatcher = numba.njit(**_OPTIONS)(function)
    dispatcher.compile(signature)
    compiled = dispatcher.overloads[signature]
    module = binding.parse_assembly(dispatcher.inspect_llvm(signature))
    module.link_in(binding.parse_assembly(str(_Entry(compiled, arguments, symbol).module)))
    needed = [own.name for own in module.functions if own.is_declaration]
    stands_alone = not any(name.startswith(("numba", "_numba", "NRT")) for name in needed)
    machine = target_machine()
    _drop_unused_arguments(module, symbol, machine)
    return machine.emit_object(module), stands_alone


def _drop_unused_arguments(module: Any, symbol: str, machine: Any) -> None:
    """numba passes seven numbers or more for each array, and a kernel reads few of them."""
    for function in module.functions:
        if not function.is_declaration and function.name != symbol:
            function.linkage = "internal"
    passes = binding.create_new_module_pass_manager()
    if not hasattr(passes, "add_dead_arg_elimination_pass"):  # numba 0.61 runs a little slower
        return
    passes.add_global_dead_code_eliminate_pass()
    passes.add_dead_arg_elimination_pass()
    passes.add_instruction_combine_pass()
    tuning = binding.create_pipeline_tuning_options(speed_level=2)
    passes.run(module, binding.create_pass_builder(machine, tuning))


def _type_of(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        layout, fixed = "C" if value.flags.c_contiguous else "A", not value.flags.writeable
        return types.Array(numba.from_dtype(value.dtype), value.ndim, layout, readonly=fixed)
    if isinstance(value, tuple):
        return types.BaseTuple.from_types([_type_of(own) for own in value], type(value))
    return types.int64 if isinstance(value, Integral) else types.float64


class _Entry:
    """Writes the function that `machine_code.Code` hands to Python.

    Its first argument is a tuple: what to call where an argument is unlike the example, in a list,
    and two classes.
    """

    def __init__(self, compiled: Any, examples: tuple[Any, ...], symbol: str) -> None:
        self._context = compiled.target_context
        self.module = self._context.create_module(symbol)
        kind = ir.FunctionType(_POINTER, [_POINTER, _POINTER.as_pointer(), _SIZE])
        function = ir.Function(self.module, kind, symbol)
        self._builder = builder = ir.IRBuilder(function.append_basic_block())
        self._python = python = self._context.get_python_api(builder)
        self._unlike = function.append_basic_block()
        held, given, count = function.args
        self._array_class, self._tuple_class = (self._word(held, _ITEMS + i) for i in (1, 2))
        self._expect(count, len(examples))
        values = [
            self._read(builder.load(builder.gep(given, [_SIZE(index)])), example)
            for index, example in enumerate(examples)
        ]
        self._run(compiled, values)

        builder.position_at_end(self._unlike)
        python.err_clear()
        otherwise = python.list_getitem(self._word(held, _ITEMS), _SIZE(0))
        builder.ret(
            self._call("PyObject_Vectorcall", _POINTER, otherwise, given, count, _POINTER(None))
        )

    def _run(self, compiled: Any, values: list[Any]) -> None:
        context, builder, signature = self._context, self._builder, compiled.signature
        status, answer = context.call_internal_no_propagate(
            builder, compiled.fndesc, signature, values
        )
        with builder.if_then(status.is_error):
            self._python.err_set_string("PyExc_ValueError", f"{compiled.fndesc.qualname} failed")
            builder.ret(_POINTER(None))
        builder.ret(self._python.from_native_return(signature.return_type, answer, None))

    def _call(self, name: str, result: Any, *values: Any) -> Any:
        kind = ir.FunctionType(result, [value.type for value in values])
        return self._builder.call(cgutils.get_or_insert_function(self.module, kind, name), values)

    def _expect(self, value: Any, expected: int | None, relation: str = "==") -> None:
        builder = self._builder
        alike = builder.append_basic_block()
        holds = builder.icmp_signed(relation, value, value.type(expected))
        builder.cbranch(holds, alike, self._unlike)
        builder.position_at_end(alike)

    def _word(self, given: Any, index: int) -> Any:
        builder = self._builder
        return builder.load(
            builder.gep(builder.bitcast(given, _POINTER.as_pointer()), [_INT(index)])
        )

    def _expect_instance(self, given: Any, kind: Any) -> None:
        builder, own = self._builder, self._word(given, _CLASS)
        with builder.if_then(builder.icmp_unsigned("!=", own, kind)):
            self._expect(self._call("PyType_IsSubtype", _INT, own, kind), 1)

    def _read(self, given: Any, example: Any) -> Any:
        if isinstance(example, np.ndarray):
            return self._read_array(given, example)
        python = self._python
        if isinstance(example, tuple):
            self._expect_instance(given, self._tuple_class)
            self._expect(python.tuple_size(given), len(example))
            items = [self._read(self._word(given, _ITEMS + i), x) for i, x in enumerate(example)]
            return self._context.make_tuple(self._builder, _type_of(example), items)
        read = python.long_as_longlong if isinstance(example, Integral) else python.float_as_double
        number = read(given)
        self._expect(python.err_occurred(), None)
        return number

    def _read_array(self, given: Any, example: Any) -> Any:
        builder, context, kind = self._builder, self._context, _type_of(example)

        def field(record: Any, index: int) -> Any:
            return builder.load(builder.gep(record, [_INT(0), _INT(index)]))

        def sizes(index: int) -> list[Any]:
            first = field(array, index)
            return [builder.load(builder.gep(first, [_INT(axis)])) for axis in range(example.ndim)]

        self._expect_instance(given, self._array_class)
        array = builder.bitcast(given, _ARRAY.as_pointer())
        self._expect(field(array, _DIMENSIONS), example.ndim)
        self._expect(field(field(array, _DESCRIPTION), _TYPE_NUMBER), example.dtype.num)
        self._expect(field(field(array, _DESCRIPTION), _BYTE_ORDER), _SWAPPED, "!=")
        watched = _CONTIGUOUS | _WRITEABLE
        self._expect(builder.and_(field(array, _FLAGS), _INT(watched)), example.flags.num & watched)
        native = context.make_array(kind)(context, builder)
        data = builder.bitcast(field(array, _DATA), native.data.type)
        shape, strides = sizes(_SHAPE), sizes(_STRIDES)
        populate_array(native, data, shape, strides, _SIZE(example.itemsize), meminfo=None)
        return native._getvalue()
