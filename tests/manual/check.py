"""Holds the manual to the code: check.py ROOT TENON codes|options|links prints what is amiss, and then fails."""

import re
import subprocess
import sys
from pathlib import Path

ROOT, TENON = Path(sys.argv[1]), sys.argv[2]
WORD = r"[a-z0-9]+(?:-[a-z0-9]+)+"
# Where the names of selections and signatures stand, which look like codes.
VOCABULARIES = {"operators.cpp", "signatures.cpp"}


def text_of(path):
    return path.read_text(encoding="utf-8")


def codes():
    """A code is what is reported in so many words, and any other literal that starts like a known code."""
    rows = re.findall(r"^\| (`.*?) \|", text_of(ROOT / "docs/diagnostics.md"), re.M)
    documented = set(re.findall(f"`({WORD})`", " ".join(rows)))
    families = {code.split("-")[0] for code in documented}
    sources = {path: text_of(path) for path in (ROOT / "src").rglob("*.?pp")}
    vocabulary = "".join(text for path, text in sources.items() if path.name in VOCABULARIES)
    used = set()
    for text in sources.values():
        used.update(re.findall(rf'(?:\b(?:inform|warn|fail)\([^,;]+|Severity::\w+),\s*"({WORD})"', text))
        literals = re.findall(f'"({WORD})"', text)
        used.update(word for word in literals if word.split("-")[0] in families and f'"{word}"' not in vocabulary)
    yield from (f"{code} has no row" for code in sorted(used - documented))
    stems = set(re.findall(f'"({WORD}-)[{{"]', "".join(sources.values())))
    unused = (code for code in documented - used if not code.startswith(tuple(stems)))
    yield from (f"{code} has a row, but is never reported" for code in sorted(unused))


def options():
    def help_of(*words):
        return subprocess.run([TENON, *words, "--help"], capture_output=True, text=True, check=True).stdout

    manual = "".join(text_of(page) for page in (ROOT / "docs").glob("*.md"))
    commands = re.findall(r"^  (\w+) ", help_of().split("Commands:")[1], re.M)
    if not commands:
        yield "the help lists no command"
    for command in commands:
        if f"[`{command}" not in text_of(ROOT / "docs/commands.md"):
            yield f"the command {command} has no row"
        for option in set(re.findall(r"--[a-z-]+", help_of(command))):
            if not re.search(option + r"(?![a-z-])", manual):
                yield f"{command} {option} is on no page"


def links():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", text_of(page), re.M)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        prose = re.sub(r"```.*?```", "", text_of(page), flags=re.S)
        for name, anchor in re.findall(r"\]\((?!\w+:)([^)# ]*)#?([^) ]*)\)", prose):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                yield f"{page.name} links to {name}#{anchor}, which is not there"


faults = list({"codes": codes, "options": options, "links": links}[sys.argv[3]]())
print(*faults, sep="\n")
sys.exit(bool(faults))
