"""Each public function and class says what its parameters are, and each entry point has an example that runs."""

import doctest
import enum
import importlib
import inspect
import re

import pytest

import wallkit

PACKAGES = wallkit._SUBPACKAGES


def public():
    found = {}
    for package in PACKAGES:
        module = importlib.import_module(f"wallkit.{package}")
        for name in module.__all__:
            value = getattr(module, name)
            if (inspect.isfunction(value) or inspect.isclass(value)) and package != "errors":
                found[value] = f"{package}.{name}"
    return {name: value for value, name in found.items()}


PUBLIC = public()


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_gives_the_parameters(name):
    text = PUBLIC[name].__doc__ or ""
    described = {word for entry in re.findall(r"^ +\**([\w, ]+):", text, re.M) for word in entry.split(", ")}
    taken = () if isinstance(PUBLIC[name], enum.EnumType) else inspect.signature(PUBLIC[name]).parameters
    parameters = [each for each in taken if not each.startswith("_")]
    assert text and [each for each in parameters if each not in described] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_an_example_runs(name, tmp_path, monkeypatch):
    """A result has none of its own: it lists its attributes, and the function that makes it has the example."""
    value = PUBLIC[name]
    text = value.__doc__ or ""
    is_result = inspect.isclass(value) and ("Args:" not in text or inspect.isabstract(value))
    package = importlib.import_module(f"wallkit.{name.split('.')[0]}")
    # As after `import wallkit`, `from wallkit.units import *` and `from wallkit.<its package> import *`.
    names = {each: getattr(module, each) for module in (wallkit.units, package) for each in module.__all__}
    example = doctest.DocTestParser().get_doctest(text, names | {"wallkit": wallkit}, name, None, 0)
    assert example.examples or is_result
    monkeypatch.chdir(tmp_path)
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed == 0
