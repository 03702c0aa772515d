"""Checks that each released header still gives all that it gave, whether or not any released code uses it.

Clang lists the declarations of the release's headers. For each header, a source is written that includes only the
installed header of that path and uses each of them: a function is called with its released types, a struct is
initialised in its released order, and so on. These probes compile and link only if nothing is missing or changed.
A template is checked only by its name. That a header includes all that it did is checked here, from the texts.
"""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)
FUNCTIONS = ("FunctionDecl", "CXXMethodDecl", "CXXConversionDecl", "CXXConstructorDecl")
TEMPLATES = ("FunctionTemplateDecl", "ClassTemplateDecl", "TypeAliasTemplateDecl", "VarTemplateDecl")
UNPROBED = ("AccessSpecDecl", "CXXDestructorDecl", "FriendDecl", "StaticAssertDecl", "UsingDecl")
# Highway compiles it once for each instruction set, in a namespace of its own.
PER_TARGET = "cutter/lanes.hpp"


def released_headers(source: Path) -> dict[str, Path]:
    """By the path that includes each."""
    files = sorted([*source.glob("occt_core/**/*.hpp"), *source.glob("postprocessors/*.hpp")])
    return {str(file.relative_to(source)).removeprefix("occt_core/"): file for file in files}


def included_by(name: str, headers: dict[str, Path]) -> set[str]:
    """Directly or through other headers of the project."""
    found, due = set(), [name]
    while due:
        if (next_name := due.pop()) not in found:
            found.add(next_name)
            due += INCLUDE.findall(headers[next_name].read_text()) if next_name in headers else []
    return found


def namespaces_in(source: Path, headers: dict[str, Path]) -> Iterator[tuple[Path, Node]]:
    """Each block of the namespace cusp, with its file."""
    text = "".join(f"#include <{name}>\n" for name in headers if name != PER_TARGET)
    dump = subprocess.run(
        ["clang++", "-std=c++20", "-fsyntax-only", "-Xclang", "-ast-dump=json", "-Xclang", "-ast-dump-filter=cusp",
         f"-I{source}/occt_core", f"-I{source}", "-isystem", "/usr/include/opencascade", "-x", "c++", "-"],
        input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
    for start in re.finditer(r"^\{", dump, re.MULTILINE):
        node = json.JSONDecoder().raw_decode(dump, start.start())[0]
        if node["kind"] == "NamespaceDecl" and node["name"] == "cusp":
            yield Path(node["loc"]["file"]), node


def type_of(node: Node) -> str:
    return str(node["type"]["qualType"])


def same(new: str, released: str) -> str:
    return f"static_assert(std::is_same_v<{new}, {released}>);"


def result_type(function: Node) -> str:
    """All before the brackets of the parameters, which are the first that are not within a template's."""
    signature, depth = function["type"].get("desugaredQualType", type_of(function)), 0
    for place, letter in enumerate(signature):
        depth += (letter == "<") - (letter == ">")
        if letter == "(" and depth == 0 and not signature[:place].rstrip().endswith("decltype"):
            return str(signature[:place])
    raise ValueError(f"no parameters in {signature}")


class Prober:
    """Writes the lines that use declarations. `count` is of those, and also makes the probes' names unique."""

    def __init__(self) -> None:
        self.count = 0

    def probe(self, types: list[str], body: str, object_type: str = "") -> str:
        """A function that is always emitted, so that what it calls must link. ARGUMENTS stands for its parameters."""
        self.count += 1
        parameters = [f"{object_type}& self"] * bool(object_type)
        parameters += [f"std::type_identity_t<{each}> p{i}" for i, each in enumerate(types)]
        arguments = ", ".join(f"FORWARD(p{i})" for i in range(len(types)))
        return (f"[[gnu::used]] static void probe{self.count}({', '.join(parameters)}) "
                f"{{ {body.replace('ARGUMENTS', arguments)} }}")

    def calls(self, function: Node, owner: str, prober: str) -> Iterator[str]:
        """With all of its arguments, and with only those that have no default."""
        parameters = [node for node in function.get("inner", []) if node["kind"] == "ParmVarDecl"]
        required = [node for node in parameters if "init" not in node]
        for given in [parameters] + [required] * (required != parameters):
            types = [type_of(node) for node in given]
            if function["kind"] == "CXXConstructorDecl":
                yield self.probe(types, f"static_cast<void>(new {owner}(ARGUMENTS));")
                continue
            is_const = re.search(r"\) const\b[^)]*$", type_of(function)) is not None
            call = ("self." if owner else "") + function["name"] + "(ARGUMENTS)"
            check = "" if "auto" in (result := result_type(function)) else same(f"decltype({call})", result)
            yield self.probe(types, f"{check} static_cast<void>({call});", "const " * is_const + prober)

    def initialisers(self, record: Node, name: str) -> Iterator[str]:
        """By position, which finds a member that is inserted, and by name, which finds two that have changed places."""
        fields = [node for node in record["inner"] if node["kind"] == "FieldDecl"]
        types = [type_of(node) for node in fields]
        if any(each.endswith("]") for each in types):
            yield f"static_assert(std::is_aggregate_v<{name}>);"
            return
        yield self.probe([type_of(base) for base in record.get("bases", [])] + types,
                         f"static_cast<void>({name}{{ARGUMENTS}});")
        if "bases" not in record:
            named = ", ".join(f".{node['name']} = FORWARD(p{i})" for i, node in enumerate(fields))
            yield self.probe(types, f"static_cast<void>({name}{{{named}}});")

    def members(self, record: Node, name: str) -> Iterator[str]:
        """Within a derived class, where nested names and protected members can be reached."""
        self.count += 1
        prober, facts = f"Probe{self.count}", record["definitionData"]
        yield f"struct {prober} : {name} {{"
        yield from (f"static_assert(std::is_base_of_v<{type_of(base)}, {name}>);" for base in record.get("bases", []))
        if facts.get("isAggregate"):
            yield from self.initialisers(record, name)
        access = "private" if record["tagUsed"] == "class" else "public"
        for node in record["inner"]:
            access = node["access"] if node["kind"] == "AccessSpecDecl" else access
            is_constructor = node["kind"] == "CXXConstructorDecl"
            if access != "private" and not (is_constructor and (facts.get("isAbstract") or access != "public")):
                yield from self.uses(node, name, prober)
        yield "};"

    def uses(self, node: Node, scope: str, prober: str = "") -> Iterator[str]:
        """Of one declaration in a namespace, or in the class `scope` from which `prober` derives."""
        kind, name = node["kind"], f"{scope}::{node.get('name')}"
        if node.get("isImplicit") or node.get("explicitlyDeleted") or "parentDeclContextId" in node:
            return
        if kind == "NamespaceDecl":
            yield f"namespace {node['name']} {{"
            for inner in node.get("inner", []):
                yield from self.uses(inner, name)
            yield "}"
        elif kind in FUNCTIONS:
            yield from self.calls(node, scope if prober else "", prober)
        elif kind == "CXXRecordDecl" and node.get("completeDefinition"):
            yield from self.members(node, name)
        elif kind == "CXXRecordDecl":
            yield self.probe([f"{name}*"], "")
        elif kind in ("FieldDecl", "VarDecl"):
            yield self.probe([], same(f"decltype({name})", type_of(node)))
        elif kind == "TypeAliasDecl":
            yield self.probe([], same(name, type_of(node)))
        elif kind == "EnumDecl":
            value = -1
            for constant in (each for each in node.get("inner", []) if each["kind"] == "EnumConstantDecl"):
                stated = re.search(r'"value": "(-?\d+)"', json.dumps(constant))
                value = int(stated[1]) if stated else value + 1
                yield self.probe([], f"static_assert(static_cast<long>({name}::{constant['name']}) == {value});")
        elif kind in TEMPLATES:
            self.count += 1
            if not prober:
                yield f"namespace probe{self.count} {{ using {name}; }}"
            else:
                yield f"struct Probe{self.count} : {scope} {{ using {name}; }};"
        elif not kind.endswith(("Comment", "Attr")) and kind not in UNPROBED:
            raise ValueError(f"there is no probe for {name}, a {kind}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path, help="the release's sources")
    parser.add_argument("installed", type=Path, help="include/cuspcam of the present library")
    parser.add_argument("probes", type=Path, help="the folder to write to")
    arguments = parser.parse_args()
    released = released_headers(arguments.source)
    installed = {str(file.relative_to(arguments.installed)): file for file in arguments.installed.rglob("*.hpp")}

    faults = [f"{name} is not installed" for name in released if name not in installed]
    for name in released.keys() & installed.keys():
        faults += [f"{name} no longer includes {lost}"
                   for lost in included_by(name, released) - included_by(name, installed)]
    if faults:
        print(*sorted(faults), sep="\n", file=sys.stderr)
        return 1

    prober = Prober()
    lines: dict[Path, list[str]] = {file: [] for file in released.values()}
    for file, namespace in namespaces_in(arguments.source, released):
        lines[file] += prober.uses(namespace, "")
    texts = {"main.cpp": "int main() {}\n"}
    for name, file in released.items():
        start = [f'#include "{name}"', "#include <type_traits>", "#define FORWARD(p) static_cast<decltype(p)&&>(p)"]
        if "nlohmann/json_fwd.hpp" in included_by(name, released):  # a caller must complete that type itself
            start.append("#include <nlohmann/json.hpp>")
        texts[name.replace("/", "-").removesuffix(".hpp") + ".cpp"] = "\n".join(start + lines[file]) + "\n"
    arguments.probes.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        if not (file := arguments.probes / name).exists() or file.read_text() != text:
            file.write_text(text)
    print(f"{prober.count} probes of {len(released)} released headers")
    return 0


if __name__ == "__main__":
    sys.exit(main())
