"""Keeping an exception in an override of a Qt method from ending the process.

Python 3.11 makes the object of a built-in error, such as an IndexError, only when something handles it. PySide 6.12
reads that object as the exception leaves the override, and crashes if it has not been made. Handling it once is enough.
"""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

ClassT = TypeVar("ClassT", bound=type)


def overrides(cls: type) -> dict[str, Callable[..., object]]:
    """The class's own methods that stand in for Qt's."""
    qt = [base for base in cls.__mro__ if base.__module__.startswith("PySide6")]
    return {
        name: method
        for name, method in vars(cls).items()
        if inspect.isfunction(method) and name[0] != "_" and any(name in vars(base) for base in qt)
    }


def _handled(method: Callable[..., object]) -> Callable[..., object]:
    @wraps(method)
    def call(*arguments: object, **keywords: object) -> object:
        try:
            return method(*arguments, **keywords)
        except BaseException:
            raise

    return call


def guarded(cls: ClassT) -> ClassT:
    """For every class that has overrides."""
    for name, method in overrides(cls).items():
        setattr(cls, name, _handled(method))
    return cls
