"""How kernels are compiled and cached, decided once.

Importing numba would be a fifth of a short run, so only a kernel that is not yet in the cache does.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property, partial, update_wrapper
from inspect import signature
from numbers import Real
from pathlib import Path
from types import FunctionType
from typing import TYPE_CHECKING, Any, TypeVar, cast

from bridgeseis.kernels.machine_code import Code, Kind, kind_of, machine

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = Path(__file__).parent
_KERNEL_IMPORT = re.compile(rb"from bridgeseis\.kernels\.(\w+) import")
_CHECKSUM_SIZE = hashlib.sha256().digest_size


class _Helper:
    """Stands in for numba's function until a kernel that calls it is compiled."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.py_func = function
        update_wrapper(self, function)  # type: ignore[arg-type]

    @cached_property
    def _numba_type_(self) -> Any:
        from bridgeseis.kernels.translation import helper_type

        return helper_type(self.py_func)


class _Primitive(_Helper):
    @cached_property
    def _numba_type_(self) -> Any:
        from bridgeseis.kernels.translation import primitive_type

        return primitive_type(self.py_func.__name__)


class _Kernel(_Helper):
    """`entry` is the machine code for the first kinds of arguments, and hands any others on."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self.entry: Callable[..., Any] = self._specialise
        self._codes: dict[Kind, Code] = {}
        self._source = _source_digest(function.__code__.co_filename)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if named:
            arguments = signature(self.py_func).bind(*arguments, **named).args
        return self.entry(*arguments)

    def _specialise(self, *arguments: Any) -> Any:
        kinds = kind_of(arguments)
        if kinds not in self._codes:
            name = self._name(kinds)
            code = Code(self._code(name, arguments), name, self._specialise)
            if self._codes:
                next(reversed(self._codes.values())).pass_to(code.run)
            else:
                self.entry = code.run
            self._codes[kinds] = code
        return self._codes[kinds].run(*arguments)

    def _name(self, kinds: Kind) -> str:
        """Of the code's file and its symbol. Closures of one source differ in their code."""
        function = self.py_func
        instance = os.urandom(16).hex() if function.__closure__ else ""
        described = f"{function.__qualname__} {instance} {kinds} {machine()}".encode()
        key = hashlib.sha256(self._source + described).hexdigest()[:24]
        return f"{function.__module__.rpartition('.')[2]}-{function.__name__}-{key}"

    def _code(self, name: str, arguments: tuple[Any, ...]) -> bytes:
        function = self.py_func
        if code := _read_cached(name):
            return code
        from bridgeseis.kernels.translation import translate

        code, stands_alone = translate(function, arguments, name)
        if stands_alone and not function.__closure__:
            _write_cached(name, code)
        return code


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It cannot allocate: the caller passes its outputs.

    It takes arrays, numbers and tuples of those, and returns numbers or nothing.
    """
    return cast(Function, _Kernel(function))


def inline(function: Function) -> Function:
    """Compile a helper that only kernels call."""
    return cast(Function, _Helper(function))


def primitive(declaration: Function) -> Function:
    """Declare a helper whose code is that of the same name in `simd_code` or `simd_rows`."""
    return cast(Function, _Primitive(declaration))


class Pinned:
    """The kernels of a module or class, called with no Python between. Numbers count as floats."""

    def __init__(self, owner: object) -> None:
        # Python looks every attribute up slowly on an object that has a `__getattr__`.
        for space in reversed(getattr(owner, "__mro__", [owner])):
            for name, value in vars(space).items():
                if isinstance(value, _Kernel | FunctionType | staticmethod) and name[0] != "_":
                    setattr(self, name, partial(self._first_call, owner, name))

    def _first_call(self, owner: object, name: str, *arguments: Any) -> Any:
        function = getattr(owner, name)
        answer = function(*(float(x) if isinstance(x, Real) else x for x in arguments))
        setattr(self, name, getattr(function, "entry", function))
        return answer

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Callable[..., Any]: ...


@cache
def _source_digest(path: str) -> bytes:
    """Hash a source file and every kernel module that it imports."""
    source = Path(path).read_bytes()
    digest = hashlib.sha256(source)
    for module in _KERNEL_IMPORT.findall(source):
        digest.update(_source_digest(f"{_FOLDER}{os.sep}{module.decode()}.py"))
    return digest.digest()


def _read_cached(name: str) -> bytes | None:
    """Damaged machine code would crash the process, so a file begins with its checksum."""
    try:
        content = (cache_root() / name).read_bytes()
    except (OSError, RuntimeError):
        return None
    code = content[_CHECKSUM_SIZE:]
    return code if hashlib.sha256(code).digest() == content[:_CHECKSUM_SIZE] else None


def _write_cached(name: str, code: bytes) -> None:
    """Where nothing is writable, each process compiles for itself."""
    with suppress(OSError, RuntimeError):
        root = cache_root()
        root.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=root) as folder:
            draft = Path(folder, name)
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(root / name)


def cache_root() -> Path:
    if chosen := os.environ.get("BRIDGESEIS_CACHE"):
        return Path(chosen)
    return _under(os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"))


@cache
def _under(user_cache: str | None) -> Path:
    return Path(user_cache or Path.home() / ".cache") / "bridgeseis"
