"""What each released commit offers to Python code is still there, and takes the same arguments."""

import ast
import inspect
from importlib import import_module

import pytest

from .conftest import RELEASES, checked_out


def defined(body):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                yield from ((own.id, None) for own in ast.walk(target) if isinstance(own, ast.Name))


def takes_the_same(now, released):
    if not inspect.isfunction(now) or released.decorator_list:
        return True
    names = [argument.arg for argument in released.args.args]
    required = names[: len(names) - len(released.args.defaults)]
    pairs = list(zip(released.args.kwonlyargs, released.args.kw_defaults, strict=True))
    try:
        inspect.signature(now).bind(*names, **{own.arg: None for own, _default in pairs})
        inspect.signature(now).bind(*required, **{o.arg: None for o, value in pairs if not value})
    except TypeError:
        return False
    return True


def broken(owner, body, path):
    for name, node in defined(body):
        if name.startswith("_") and name != "__init__":
            continue
        if not hasattr(owner, name):
            declared = {*getattr(owner, "__annotations__", ())}
            declared |= {
                *getattr(owner, "declared_fields", ()),
                *getattr(owner, "base_columns", ()),
            }
            yield from [f"{path}.{name}"] * (name not in declared)
        elif isinstance(node, ast.ClassDef):
            members = [own for own in node.body if not isinstance(own, ast.ClassDef)]
            yield from broken(getattr(owner, name), members, f"{path}.{name}")
        elif node and not takes_the_same(getattr(owner, name), node):
            yield f"{path}.{name}(…)"


@pytest.mark.parametrize("commit", RELEASES)
def test_released_names_import_from_where_they_were(commit, tmp_path_factory):
    released_code = checked_out(commit, tmp_path_factory)
    files = [
        own for top in ("gascompare", "tariffs") for own in (released_code / top).rglob("*.py")
    ]
    missing = []
    for file in files:
        parts = file.relative_to(released_code).with_suffix("").parts
        name = ".".join(parts).removesuffix(".__init__")
        missing += broken(import_module(name), ast.parse(file.read_text()).body, name)
    assert len(files) > 100
    assert missing == []
