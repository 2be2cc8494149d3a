"""Every fault that mutmut can make in our functions, and planting one in the running process."""

import __future__

import ast
import inspect
from dataclasses import dataclass
from difflib import unified_diff
from importlib import import_module
from pathlib import Path
from textwrap import indent

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

# `string.wrap` changes every string already.
REPEATS = ("string.lower", "string.upper")
OPERATORS = [(kind, change) for kind, name, change in mutation_operators if name not in REPEATS]
MESSAGE = m.Call(func=m.Name("_"))
DOCSTRING = m.Expr(m.SimpleString())
NO_MODULE = cst.Module([])


@dataclass(eq=False)
class Mutant:
    path: Path
    names: tuple[str, ...]  # of the class, if any, and the function
    number: int  # within the function
    lines: range  # of the statement
    function: cst.FunctionDef
    node: cst.CSTNode
    replacement: cst.CSTNode

    @property
    def name(self):
        return f"{self.path}:{'.'.join(self.names)}:{self.number}"

    def source(self):
        return _code(self.function.deep_replace(self.node, self.replacement))

    def diff(self):
        lines = unified_diff(_code(self.function).splitlines(), self.source().splitlines(), n=0)
        return [f"{line[0]} {line[1:].strip()}" for line in list(lines)[3:]]

    def plant(self):
        """In the function object itself, so that importers and decorators get the fault too."""
        module = import_module(".".join(self.path.with_suffix("").parts))
        target, made = module, {}
        for name in self.names:
            target = vars(target)[name]
        target = inspect.unwrap(getattr(target, "fget", None) or getattr(target, "func", target))
        # A method that calls super() must keep its link to the class, whatever the fault removes.
        body = self.source() + "    __class__" * bool(target.__code__.co_freevars)
        source = "class Holder:\n" + indent(body, "    ")
        exec(
            compile(source, self.name, "exec", __future__.annotations.compiler_flag),
            vars(module),
            made,
        )
        for part in ("__code__", "__defaults__", "__kwdefaults__"):
            setattr(target, part, getattr(vars(made["Holder"])[self.names[-1]], part))


def _code(function):
    return NO_MODULE.code_for_node(function.with_changes(decorators=(), leading_lines=()))


def _functions(body, names=()):
    for node in body:
        if isinstance(node, cst.FunctionDef):
            yield (*names, node.name.value), node
        elif isinstance(node, cst.ClassDef):
            yield from _functions(node.body.body, (*names, node.name.value))


def _nodes(node):
    """All but types, decorators, docstrings, the wording of messages and computed defaults."""
    if isinstance(node, cst.Param) and isinstance(node.default, cst.Call):
        return  # its faults would break the import, and say nothing of the tests
    is_prose = isinstance(node, cst.Call | cst.Expr) and m.matches(node, MESSAGE | DOCSTRING)
    if not (is_prose or isinstance(node, cst.Annotation | cst.Decorator)):
        yield node
        for child in node.children:
            yield from _nodes(child)


def _changes(function):
    for node in _nodes(function):
        for kind, change in OPERATORS:
            if isinstance(node, kind):
                yield from ((node, replacement) for replacement in change(node))


def mutants_of(path):
    source = path.read_text(encoding="utf-8")
    wrapper = MetadataWrapper(cst.parse_module(source), unsafe_skip_copy=True)
    places = wrapper.resolve(PositionProvider)
    statements = [
        range(node.lineno, node.end_lineno + 1)
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.stmt)
    ]
    for names, function in _functions(wrapper.module.body):
        for number, (node, replacement) in enumerate(_changes(function), 1):
            line = places[node].start.line
            lines = min((lines for lines in statements if line in lines), key=len)
            yield Mutant(path, names, number, lines, function, node, replacement)
