"""Runs clang-tidy on each source that is not known to pass. Run it at the top of the checkout, once it is configured.

A source is known by a digest of all that clang-tidy reads of the project: its text, what it includes, its compiler
flags and .clang-tidy. Paths are left out, so moving a file changes nothing. A digest is known to pass if it passed
here before, or if it occurs in the base commit: LINT_BASE, or else the one that .ci/linted names.

The upstream branch is no base, since in a fresh clone it is the very commit that is to be checked.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple

RECORD = Path(".ci/linted")
MEMORY = Path("build/tidy")
INSTALLED_ONLY = Path("tests/released")  # its sources include paths that exist only once the library is installed
# A macro may name a file for a library to include, as Highway's does.
INCLUDE = re.compile(r'^[ \t]*#[ \t]*(?:include|define[ \t]+\w+)[ \t]*(["<])([^">\n]+)[">]', re.MULTILINE)


class Command(NamedTuple):
    """How a source is compiled: the flags, without the checkout's path, and the folders that they search."""

    flags: tuple[str, ...]
    folders: tuple[Path, ...]


def digest_of(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def output_of(*words: str | Path) -> str:
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout.strip()


@functools.cache
def text_of(file: Path) -> str:
    return file.read_text("latin-1")


@functools.cache
def find(name: str, folders: tuple[Path, ...]) -> Path | None:
    return next(((folder / name).resolve() for folder in folders if os.path.isfile(folder / name)), None)


def sources_in(top: Path) -> list[Path]:
    folders = [folder for folder in top.iterdir() if not folder.name.startswith((".", "build", "dist"))]
    files = [file.relative_to(top) for folder in folders if folder.is_dir() for file in folder.rglob("*.cpp")]
    return sorted(file for file in files if not file.is_relative_to(INSTALLED_ONLY))


@functools.cache
def commands_in(top: Path) -> dict[Path, set[Command]]:
    commands: dict[Path, set[Command]] = {}
    for entry in json.loads((top / "build/compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = [word for before, word in zip(["", *words], words) if before not in ("-o", "-c")]
        folders = [Path(entry["directory"], word.removeprefix("-I")) for before, word in zip(words, words[1:])
                   if word.startswith("-I") or before == "-isystem"]
        commands.setdefault(Path(entry["file"]).resolve(), set()).add(Command(
            tuple(flag.replace(str(top), "") for flag in flags),
            tuple(folder for folder in folders if folder.is_relative_to(top))))
    return commands


def with_includes(source: Path, folders: tuple[Path, ...]) -> list[tuple[Path, str]]:
    """A source and all that it includes of the project. In their texts, a file's place in this list is its name."""
    files = [source]

    def numbered(include: re.Match[str]) -> str:
        found = find(include[2], (file.parent, *folders) if include[1] == '"' else folders)
        if found is None:
            return include[0]
        if found not in files:
            files.append(found)
        return include[0][:include.start(1) - include.start()] + f"<{files.index(found)}>"

    texts = []
    for file in files:  # which grows meanwhile
        texts.append((file, INCLUDE.sub(numbered, text_of(file))))
    return texts


def digests_in(top: Path, sources: list[Path]) -> dict[Path, str]:
    """In a configured tree."""
    commands, digests = commands_in(top), {}
    for source in sources:
        rules = [text_of(file) for folder in source.parents if (file := top / folder / ".clang-tidy").exists()]
        filters = re.findall(r"^HeaderFilterRegex: *'(.*)'", "\n".join(rules), re.MULTILINE)
        views = []
        # For a source that the build lacks, clang-tidy borrows the command of another.
        for command in sorted(commands.get(top / source) or set().union(*commands.values())):
            texts = [(text, [bool(re.search(each, os.path.relpath(file, top))) for each in filters])
                     for file, text in with_includes(top / source, command.folders)]
            views.append((command.flags, texts))
        digests[source] = digest_of(rules, views)
    return digests


def digests_at(revision: str) -> set[str]:
    """A copy of the commit is configured, to learn its flags and its generated files."""
    commit = output_of("git", "rev-parse", "--verify", revision + "^{commit}")
    kept = MEMORY / f"base-{digest_of(commit, text_of(Path(__file__)))}"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as folder:
            top = Path(folder).resolve()
            output_of("git", "archive", "--output", top / "tree.tar", commit)
            output_of("tar", "-xf", top / "tree.tar", "-C", top)
            output_of("cmake", "-S", top, "-B", top / "build", "-G", "Ninja")
            kept.write_text("\n".join(digests_in(top, sources_in(top)).values()))
    return set(kept.read_text().split())


def passed_in_base() -> set[str]:
    try:
        return digests_at(os.environ.get("LINT_BASE") or RECORD.read_text().strip())
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"clang-tidy: the base commit cannot be used, so it spares no source: {error}", file=sys.stderr)
        return set()


def tidy(source: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["clang-tidy", "-p", "build", "--quiet", source], capture_output=True, text=True)


def check(due: dict[Path, str], passes: Path) -> list[Path]:
    """The sources that fail. Each pass is noted at once, so an interrupted run is not lost."""
    failed = []
    pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
    try:
        runs = {pool.submit(tidy, source): source for source in due}
        for run in as_completed(runs):
            source, done = runs[run], run.result()
            if done.returncode != 0:
                failed.append(source)
                print(done.stdout + done.stderr, end="", flush=True)
                continue
            text_of.cache_clear()
            find.cache_clear()
            if source.exists() and digests_in(Path.cwd(), [source])[source] == due[source]:  # not edited meanwhile
                with passes.open("a") as file:
                    print(due[source], file=file)
    finally:
        pool.shutdown(cancel_futures=True)
    return sorted(failed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--all", action="store_true", help="check every source, whatever is known")
    parser.add_argument("--list", action="store_true", help="only name the sources that would be checked")
    parser.add_argument("--record", action="store_true", help=f"if every source passes, write HEAD to {RECORD}")
    arguments = parser.parse_args()
    if arguments.record and (os.environ.get("LINT_BASE") or output_of("git", "status", "--porcelain")):
        parser.error("to record a commit, commit every change first, and leave LINT_BASE unset")
    commit = output_of("git", "rev-parse", "HEAD") if arguments.record else ""

    MEMORY.mkdir(parents=True, exist_ok=True)
    version = re.findall(r"version (\S+)", output_of("clang-tidy", "--version"))[0]
    passes = MEMORY / f"passed-{version}"
    passes.touch()
    known = set() if arguments.all else set(passes.read_text().split()) | passed_in_base()
    digests = digests_in(Path.cwd(), sources_in(Path.cwd()))
    due = {source: digest for source, digest in digests.items() if digest not in known}
    if arguments.list:
        print("".join(f"{source}\n" for source in due), end="")
        return 0
    print(f"clang-tidy: checking {len(due)} of {len(digests)} sources", flush=True)
    if failed := check(due, passes):
        print("clang-tidy: faults in", *failed)
        return 1
    if commit:
        RECORD.write_text(commit + "\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
