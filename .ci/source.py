"""Holds the wrapper and the kit to the source that was released.

    python3 .ci/source.py check PREFIX    compiles and links the frozen uses against an installation
    python3 .ci/source.py freeze PREFIX   writes them anew, from the installation of a release

The frozen file includes each released header, and uses each public declaration that Clang finds in it. So a thing may
move or be renamed, as long as a forward or an alias keeps its old use compiling.
"""

import functools
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

FROZEN = Path(__file__).resolve().parent.parent / "tests/sdk/frozen/released_uses.cpp"
# It can be included only by a file that Highway compiles several times.
NOT_ALONE = "kit/vectors.hpp"
# Arguments with which to look for the members of a class template. Of other templates only the name is held.
SAMPLES = {"Handle": "stipple_serial_api", "Lazy": "int", "OptionList": "Box", "Pool": "int", "Shared": "int"}
PREAMBLE = """// Written by .ci/source.py from the headers of a release. Never edit it. It is compiled and linked, but not run.
#include <cstdlib>
#include <type_traits>

template <class T>
T a() { std::abort(); }
#define IS(use, ...) static_assert(std::is_same_v<decltype use, __VA_ARGS__>); (void)use;
"""

Node = dict[str, Any]
Lines = Iterator[str]


def compiler(prefix: Path) -> list[str]:
    gdal = subprocess.run(["gdal-config", "--cflags"], check=True, stdout=subprocess.PIPE, text=True).stdout.split()
    return ["clang++", "-std=c++20", "-w", "-ferror-limit=0", f"-I{prefix}/include", *gdal]


@functools.cache
def reached(root: Path, header: str) -> frozenset[str]:
    """The headers that one brings in, directly or not. A forward stands for what it includes."""
    if not (root / header).exists():
        return frozenset([header])
    text = (root / header).read_text()
    named = re.findall(r"^#include <stipple/(.+)>", text, re.MULTILINE)
    itself = [] if text.startswith("// Deprecated") else [header]
    return frozenset(itself).union(*(reached(root, name) for name in named))


def type_of(node: Node) -> str:
    return str(node["type"]["qualType"])


def children(node: Node, *kinds: str) -> list[Node]:
    return [inner for inner in node.get("inner", []) if inner.get("kind") in kinds]


def parts_of(function: Node) -> tuple[str, str]:
    """The result type, and what follows the parameters."""
    text = type_of(function)
    depth = 0
    for at, letter in enumerate(text):
        if letter == "(" and depth == 0:
            result, _, trailing = text.partition(" -> ")
            return trailing or text[:at].strip(), result[result.rindex(")") + 1 :]
        depth += {"<": 1, ">": -1}.get(letter, 0)
    raise ValueError(text)


def calls(function: Node, callee: str) -> Lines:
    """With all arguments, and without those that have a default."""
    parameters = children(function, "ParmVarDecl")
    result = parts_of(function)[0]
    for count in sorted({len(parameters), sum("init" not in parameter for parameter in parameters)}):
        call = f"{callee}({', '.join(f'a<{type_of(parameter)}>()' for parameter in parameters[:count])})"
        untyped = function["kind"] == "CXXConstructorDecl" or "auto" in result
        yield f"(void){call};" if untyped else f"IS(({call}), {result})"


def members(record: Node) -> Iterator[tuple[str, Node]]:
    access = "private" if record["tagUsed"] == "class" else "public"
    for node in record.get("inner", []):
        if node["kind"] == "AccessSpecDecl":
            access = node["access"]
        elif node.get("name") and not node.get("isImplicit") and not node.get("explicitlyDeleted"):
            yield access, node


def subclass(record: Node, name: str, by_name: bool) -> Lines:
    """It names the members that cannot simply be called, and overrides those that a subclass must."""
    names = {
        node["name"]
        for access, node in members(record)
        if access != "private"
        and (by_name or access == "protected" or node["kind"] == "FunctionTemplateDecl")
        and node["name"].split("<")[0].lstrip("~") != record["name"]
        and node["kind"] != "CXXRecordDecl"
    }
    body = [f"using {name}::{member};" for member in sorted(names)]
    pure = [node for _, node in members(record) if node.get("pure")]
    for node in pure:
        result, qualifiers = parts_of(node)
        parameters = ", ".join(map(type_of, children(node, "ParmVarDecl")))
        body.append(f"{result} {node['name']}({parameters}){qualifiers} override;")
    if body and not children(record, "FinalAttr"):
        yield f"struct Derived : {name} {{ {' '.join(body)} }};"
        if pure:
            yield "static_assert(!std::is_abstract_v<Derived>);"


def class_uses(record: Node, name: str) -> Lines:
    facts = record["definitionData"]
    public = [node for access, node in members(record) if access == "public"]
    kinds = ("CXXRecordDecl", "EnumDecl", "TypeAliasDecl")
    yield from dict.fromkeys(f"using {node['name']} = {name}::{node['name']};" for node in public if node["kind"] in kinds)
    yield from subclass(record, name, by_name=False)
    for base in record.get("bases", []):
        if base["access"] == "public":
            yield f"static_assert(std::is_convertible_v<{name}*, {type_of(base)}*>);"
    fields = [node for node in public if node["kind"] == "FieldDecl"]
    if facts.get("isAggregate") and fields and "bases" not in record and not any("[" in type_of(f) for f in fields):
        yield f"(void){name}{{{', '.join(f'a<{type_of(field)}>()' for field in fields)}}};"
        yield f"(void){name}{{{', '.join('.%s = a<%s>()' % (field['name'], type_of(field)) for field in fields)}}};"
    for node in public:
        member = f"{name}::{node['name']}"
        if node["kind"] == "FieldDecl":
            yield f"static_assert(std::is_same_v<decltype({member}), {type_of(node)}>);"
        elif node["kind"] == "CXXConstructorDecl" and not facts.get("isAbstract"):
            yield from calls(node, f"new {name}")
        elif node["kind"] in ("CXXMethodDecl", "CXXConversionDecl"):
            qualifiers = parts_of(node)[1]
            owner = f"{'const ' if 'const' in qualifiers else ''}{name}{'&&' if '&&' in qualifiers else '&'}"
            yield from calls(node, member if node.get("storageClass") == "static" else f"a<{owner}>().{node['name']}")
        elif node["kind"] in ("VarDecl", "CXXRecordDecl", "EnumDecl"):
            yield from uses(node, member)


def uses(node: Node, name: str) -> Lines:
    kind = node["kind"]
    if kind == "CXXRecordDecl":
        if node.get("completeDefinition"):
            yield from ["{", f"(void)sizeof({name});", *class_uses(node, name), "}"]
    elif kind == "FunctionDecl":
        yield from calls(node, name)
    elif kind == "VarDecl":
        yield f"(void){name};"
    elif kind == "EnumDecl":
        yield " ".join(f"(void){name}::{item['name']};" for item in children(node, "EnumConstantDecl"))
    elif kind == "TypeAliasDecl":
        yield f"static_assert(std::is_same_v<{name}, {type_of(node)}>);"
    elif kind == "ClassTemplateDecl" and node["name"] in SAMPLES:
        record = children(node, "CXXRecordDecl")[0]
        yield " ".join(["{", *subclass(record, f"{name}<{SAMPLES[node['name']]}>", by_name=True), "}"])
    elif kind.endswith("TemplateDecl") or kind == "ConceptDecl":
        yield f"{{ using {name}; }}"


def namespaces(prefix: Path, headers: list[str]) -> Iterator[tuple[str, Node]]:
    """Each block of `namespace stipple`, with its header."""
    command = [*compiler(prefix), "-xc++", "-fsyntax-only", "-Xclang", "-ast-dump=json"]
    command += ["-Xclang", "-ast-dump-filter=stipple", "-"]
    source = "".join(f"#include <stipple/{header}>\n" for header in headers)
    dump = subprocess.run(command, input=source, check=True, stdout=subprocess.PIPE, text=True).stdout
    for text in re.findall(r"^\{$.*?^\}$", dump, re.MULTILINE | re.DOTALL):
        node = json.loads(text)
        if node["kind"] == "NamespaceDecl":
            yield node["loc"]["file"].rpartition("include/stipple/")[2], node


def block_uses(block: Node, space: str) -> Lines:
    for node in block.get("inner", []):
        # What stipple::gdal declares is defined only within the support for GIS files, where no plugin can link to it.
        unlinkable = space == "stipple::gdal" and node["kind"] in ("FunctionDecl", "CXXRecordDecl")
        if node["kind"] == "NamespaceDecl":
            yield f"using namespace {space}::{node['name']};"
            yield from block_uses(node, f"{space}::{node['name']}")
        elif node.get("name") and "parentDeclContextId" not in node and not unlinkable:
            yield from uses(node, f"{space}::{node['name']}")


def freeze(prefix: Path) -> int:
    root = prefix / "include/stipple"
    headers = [str(path.relative_to(root)) for path in root.rglob("*.hpp")]
    # Each header comes before those that include it, so that its uses see as little else as can be.
    headers.sort(key=lambda header: (len(reached(root, header)), header))
    blocks = list(namespaces(prefix, [header for header in headers if header != NOT_ALONE]))
    lines = [PREAMBLE]
    for number, header in enumerate(headers):
        text = (root / header).read_text()
        lines.append(" ".join([f"// {header} brings in:", *re.findall(r"^#include <stipple/(.+)>", text, re.MULTILINE)]))
        if header == NOT_ALONE:
            continue
        lines.append(f"#include <stipple/{header}>")
        for macro in re.findall(r"^#define (STIPPLE_\w+)", text, re.MULTILINE):
            lines.append(f"#ifndef {macro}\n#error {macro} is gone\n#endif")
        body = [line for home, block in blocks if home == header for line in block_uses(block, "stipple")]
        lines += [f"namespace stipple {{ void uses_{number}() {{", *body, "}}", ""]
    FROZEN.write_text("\n".join([*lines, 'STIPPLE_PLUGIN("released", "1");\n']))
    return 0


def check(prefix: Path) -> int:
    root = prefix / "include/stipple"
    broken = []
    for header, others in re.findall(r"^// (\S+) brings in:(.*)$", FROZEN.read_text(), re.MULTILINE):
        if not (root / header).exists():
            broken.append(f"{header} is gone")
            continue
        lost = [other for other in others.split() if not reached(root, other) <= reached(root, header)]
        broken += [f"{header} no longer brings in {other}" for other in lost]
    with tempfile.TemporaryDirectory() as scratch:
        command = [*compiler(prefix), "-shared", "-fPIC", "-Wl,-z,defs", str(FROZEN), "-o", f"{scratch}/uses.so"]
        command += [f"{prefix}/lib/stipple/libstipple_kit.a", "-lfmt", "-lgeos_c", "-lhwy"]
        # A kit that was built with a sanitizer finds that one's functions only in the program.
        if b"san_init" in (prefix / "lib/stipple/libstipple_kit.a").read_bytes():
            command.append("-Wl,-z,undefs")
        built = subprocess.run(command, stderr=subprocess.PIPE, text=True)
    if built.returncode != 0:
        broken.append(built.stderr)
    print("\n".join([*broken, "Released source must keep compiling; see docs/stability.md."]) if broken else "It stands.")
    return 1 if broken else 0


def main(arguments: list[str]) -> int:
    commands = {"check": check, "freeze": freeze}
    if len(arguments) == 2 and arguments[0] in commands:
        return commands[arguments[0]](Path(arguments[1]).resolve())
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
