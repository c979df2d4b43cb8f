#!/usr/bin/env python3
"""Run every command in the README, in docs/ and in each --help, so that the manual stays true.

Usage: scripts/check_docs.py [--bless] [--verbose] [--installed FOLDER] [PAGE.md | FILTER]...

The commands of one page run in order, in one shell with pipefail, in a fresh copy of the files that
git tracks. So do the examples of one --help.

- A command in an sh block, or in a --help, must succeed.
- In a console block, a command follows `$ `. The lines under it must be what it prints, on standard
  output and error. `...` stands for what is left out.
- A page is the recipe for its pictures. If it shows NAME.svg, and its commands write a file of that
  name, the two must be the same. Each picture in docs/ must be made so by some page.
- A link to a file of the repository, or to a heading in one, must lead there.

Commands that need a machine are passed over. So are those that build, install or run the project's
long checks, as CI runs them elsewhere.
"""

import argparse
import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import textwrap
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from common import ROOT, TARGET, build, install_programs

PACKAGES = {"mlr": "miller", "gnuplot": "gnuplot-nox", "parallel": "parallel", "make": "make"}
# A page takes seconds. This only ends one that hangs.
TIMEOUT_SECONDS = 600

NEEDS_A_MACHINE = re.compile(
    r"(^|[\s|;(])dnc-send(?![^|;\n]*--(dry-run|list-ports|help|generate))|--(port|tcp)\b|\b(PORT|TCP)="
)
RUN_ELSEWHERE = re.compile(
    r"(\w+=\S+ )*(cargo |git clone |scripts/|\.ci/run|make -C scripts/recipes( check| bless)? *(#|$))"
)
BLOCK = re.compile(r"^ *```(?P<kind>sh|console)\n(?P<body>.*?)^ *```", re.MULTILINE | re.DOTALL)
PICTURE = re.compile(r"""(?:!\[[^\]]*\]\(|<img [^>]*src=")([^)"]+)""")
LINK = re.compile(r"""(?:\]\(|<img [^>]*src=")(?!\w+:)([^)"\s]+)""")
FENCED = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
GAP = "..."
# A filter that fails writes this line for the next one in the pipe, but not on a terminal.
ERROR_MARK = "#error "


@dataclass
class Example:
    """One command. `lines` are the indices of its output in the page, and None if it shows none."""

    command: str
    line: int
    lines: slice | None = None
    output: str = ""
    status: int | None = None

    def is_exempt(self) -> bool:
        return bool(NEEDS_A_MACHINE.search(self.command) or RUN_ELSEWHERE.match(self.command))


@dataclass
class Report:
    """What came of one page or one --help."""

    ran: int = 0
    exempt: int = 0
    pictures: set[Path] = field(default_factory=set)
    failures: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def command_end(lines: list[str], start: int) -> int:
    """The index after a command, which goes on past a last backslash, | or &&, and a here-document."""
    end = start + 1
    while end < len(lines) and lines[end - 1].rstrip().endswith(("\\", "|", "&&")):
        end += 1
    if here := re.search(r"(?<!<)<<-? *'?(\w+)", "\n".join(lines[start:end])):
        end = lines.index(here[1], end) + 1
    return end


def shell_examples(lines: list[str], first: int) -> list[Example]:
    """The commands of a block that starts at index `first` of its page."""
    examples = []
    start = 0
    while start < len(lines):
        if not lines[start].strip() or lines[start].startswith("#"):
            start += 1
            continue
        end = command_end(lines, start)
        examples.append(Example("\n".join(lines[start:end]), first + start + 1))
        start = end
    return examples


def console_examples(lines: list[str], first: int) -> list[Example]:
    examples = []
    start = 0
    while start < len(lines):
        end = command_end(lines, start)
        prompts = (index for index in range(end, len(lines)) if lines[index].startswith("$ "))
        following = next(prompts, len(lines))
        command = "\n".join(lines[start:end]).removeprefix("$ ")
        examples.append(Example(command, first + start + 1, slice(first + end, first + following)))
        start = following
    return examples


def page_examples(text: str) -> list[Example]:
    examples = []
    for block in BLOCK.finditer(text):
        first = text.count("\n", 0, block.start("body"))
        lines = textwrap.dedent(block["body"]).splitlines()
        parse = console_examples if block["kind"] == "console" else shell_examples
        examples += parse(lines, first)
    return examples


def help_examples(text: str) -> list[Example]:
    before, _, examples = text.partition("\nExamples:\n")
    return shell_examples(textwrap.dedent(examples).splitlines(), before.count("\n") + 2)


def copy_checkout(folder: Path) -> None:
    """What a fresh clone has, once it is built."""
    for name in subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    (folder / "target").mkdir()
    (folder / "target/release").symlink_to(TARGET / "release")


def run(examples: list[Example], folder: Path, home: Path, filters: Path) -> None:
    """Fill in the output and status of each example. `home` takes what is not written in `folder`."""
    script = ["set -o pipefail"]
    for index, example in enumerate(examples):
        log = shlex.quote(f"{home}/{index}")
        # What an sh block prints is not compared, so only its messages are kept.
        redirect = f"> {log}.out 2>&1" if example.lines else f"2> {log}.out > /dev/null"
        script.append(f"eval {shlex.quote(example.command)} {redirect}; echo $? > {log}.status")
    environment = {
        "PATH": f"{filters}{os.pathsep}{os.environ['PATH']}",
        "HOME": str(home),
        "LC_ALL": "C.UTF-8",
        # The filters are built, so the recipes need not ask Cargo.
        "CARGO": "true",
    }
    shell = ["timeout", str(TIMEOUT_SECONDS), "bash", "-c", "\n".join(script)]
    subprocess.run(shell, cwd=folder, env=environment, stdin=subprocess.DEVNULL, check=False)
    for index, example in enumerate(examples):
        if (home / f"{index}.status").exists():
            example.status = int((home / f"{index}.status").read_text())
            example.output = (home / f"{index}.out").read_text(errors="replace")


def matches(shown: list[str], printed: list[str]) -> bool:
    pattern = ""
    for line in shown:
        if line == GAP:
            pattern += r"(?:.*\n)+?"
        else:
            pattern += ".*".join(map(re.escape, line.split(GAP))) + "\n"
    return re.fullmatch(pattern, "".join(f"{line}\n" for line in printed)) is not None


def abridged(printed: list[str], shown: list[str]) -> list[str]:
    """What was printed, with as many lines before and after the gap as the page has now."""
    if GAP not in shown:
        return printed
    head = shown.index(GAP)
    tail = shown[::-1].index(GAP)
    if head + tail >= len(printed):
        return printed
    return [*printed[:head], GAP, *printed[len(printed) - tail :]]


def is_broken(example: Example, shown: list[str]) -> bool:
    """A command may fail only where the page shows it failing, so that --bless cannot hide that."""
    if example.status == 0:
        return False
    if example.status is None or re.search("No such file|command not found", example.output):
        return True
    speakers = set(re.findall(r"^[\w-]+: (?!.*warning: )", example.output, re.MULTILINE))
    return not any(line.startswith(tuple(speakers)) for line in shown)


def anchors(page: Path) -> set[str]:
    """The names that GitHub gives to a page's headings."""
    headings = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def dead_links(page: Path) -> list[str]:
    dead = []
    for link in LINK.findall(FENCED.sub("", page.read_text())):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            dead.append(link)
    return dead


class Checker:
    def __init__(self, options: argparse.Namespace) -> None:
        self.bless: bool = options.bless
        self.verbose: bool = options.verbose
        self.installed: Path | None = options.installed
        self.filters = (self.installed or TARGET / "release").resolve()

    def check(self, name: str) -> Report:
        """`name` is the path of a page, or a filter."""
        page = Path(name).resolve() if name.endswith(".md") else None
        if page:
            text = page.read_text()
            examples = page_examples(text)
        else:
            text = subprocess.check_output([self.filters / name, "--help"], text=True)
            examples = help_examples(text)
        runnable = [example for example in examples if not example.is_exempt()]
        report = Report(ran=len(runnable), exempt=len(examples) - len(runnable))
        if not page and not runnable:
            report.failures.append(f"{name} --help has no example that can be run")

        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as home:
            if runnable and not self.installed:
                copy_checkout(Path(folder))
            run(runnable, Path(folder), Path(home), self.filters)
            if page:
                self.check_pictures(page, Path(folder), report)
                report.failures += [f"{name}: the link {link} leads nowhere" for link in dead_links(page)]

        lines = text.splitlines()
        # From the end, so that a rewritten output moves none that is still to come.
        for example in reversed(runnable):
            self.check_output(name, example, lines, report)
        if page and lines != text.splitlines():
            page.write_text("\n".join(lines) + "\n")
        return report

    def check_output(self, name: str, example: Example, lines: list[str], report: Report) -> None:
        place = f"{name}:{example.line}: {example.command}"
        shown = textwrap.dedent("\n".join(lines[example.lines])).splitlines() if example.lines else []
        printed = [line.rstrip() for line in example.output.splitlines()]
        if not any(line.startswith(ERROR_MARK) for line in shown):
            printed = [line for line in printed if not line.startswith(ERROR_MARK)]
        if is_broken(example, shown):
            report.failures.append(f"{place}\nexit {example.status}: {example.output.rstrip()}")
        elif not example.lines:
            if self.verbose and printed:
                report.notes.append(f"{place}\n{example.output.rstrip()}")
        elif matches(shown, printed):
            return
        elif self.bless:
            prompt = lines[example.line - 1]
            indent = prompt[: prompt.index("$")]
            lines[example.lines] = [indent + line for line in abridged(printed, shown)]
            report.notes.append(f"blessed {place}")
        else:
            change = difflib.unified_diff(shown, abridged(printed, shown), "shown", "printed", lineterm="")
            report.failures.append("\n".join([place, *change]))

    def check_pictures(self, page: Path, folder: Path, report: Report) -> None:
        for link in PICTURE.findall(page.read_text()):
            picture = (page.parent / link).resolve()
            made = [path for path in folder.rglob(picture.name) if not is_tracked(path.relative_to(folder))]
            if not made:
                continue
            report.pictures.add(picture)
            if picture.exists() and picture.read_bytes() == made[0].read_bytes():
                continue
            if self.bless:
                picture.parent.mkdir(exist_ok=True)
                shutil.copy(made[0], picture)
                report.notes.append(f"blessed {link}")
            else:
                report.failures.append(f"{page.name}: {link} is stale; run scripts/check_docs.py --bless")


def is_tracked(path: Path) -> bool:
    return bool(subprocess.check_output(["git", "ls-files", path], cwd=ROOT))


def whole_manual() -> list[str]:
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    filters = sorted(source.stem for source in ROOT.glob("src/bin/*"))
    return [os.path.relpath(page) for page in pages] + filters


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="PAGE.md|FILTER", help="[default: all of them]")
    parser.add_argument("--bless", action="store_true", help="rewrite the outputs and the pictures")
    parser.add_argument("--verbose", action="store_true", help="show the warnings that a page does not")
    parser.add_argument(
        "--installed", type=Path, metavar="FOLDER", help="use the filters in FOLDER, with no checkout"
    )
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    if not options.installed:
        install_programs(PACKAGES)
        build()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = list(pool.map(Checker(options).check, options.names or whole_manual()))

    failures = [failure for report in reports for failure in reversed(report.failures)]
    pictures = {picture for report in reports for picture in report.pictures}
    if not options.names:
        kept = {path for path in ROOT.glob("docs/**/*") if path.suffix in (".svg", ".png")}
        failures += [f"no page makes and shows {path.relative_to(ROOT)}" for path in sorted(kept - pictures)]
    for report in reports:
        for note in reversed(report.notes):
            print(note)
    for failure in failures:
        print(f"FAILED {failure}\n")
    ran = sum(report.ran for report in reports)
    exempt = sum(report.exempt for report in reports)
    print(f"docs: {ran} commands run, {exempt} exempt, {len(pictures)} pictures, {len(failures)} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
