"""Puts the questions in questions.txt to tenon's shell and to Open CASCADE's DRAW, and compares the answers.

beside_draw.py TENON [FILE.igs...]; without files it makes some.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
QUESTIONS = (HERE / "questions.txt").read_text().splitlines()
# Only the made files are translated: on others the two mend faces differently, and DRAW is slow.
TRANSFER = ["igesbrep . shape *", "nbshapes shape"]

SCENE = """#VRML V2.0 utf8
DEF POST Shape { geometry Cylinder { radius 0.01 height 0.05 } }
Transform { translation 0.1 0 0 children USE POST }
Transform { translation 0 0.1 0 children Shape { geometry Box { size 0.02 0.03 0.04 } } }
Shape { geometry IndexedLineSet { coord Coordinate { point [0 0 0, 0.1 0 0.1, 0 0.1 0.1] } coordIndex [0 1 2] } }
"""


def made_files(tenon: str, folder: Path) -> list[Path]:
    bracket, scene = HERE.parent.parent / "examples/bracket.igs", folder / "scene.wrl"
    scene.write_text(SCENE)
    files = [bracket]
    for source, mode in [(bracket, "brep"), (scene, "faces"), (scene, "brep")]:
        files.append(folder / f"{source.stem}-{mode}.igs")
        # DRAW's selections pass over the analytic surfaces, as docs/open-cascade.md says.
        settings = [f"write.iges.brep.mode={mode}", "write.iges.assemblies=subfigures", "write.convertsurface.mode=off"]
        subprocess.run([tenon, "convert", source, files[-1], *(f"--set={one}" for one in settings)], check=True)
    return files


def answers(program: list[str], script: list[str], wrap: str, folder: Path) -> list[str]:
    """DRAW prints only what it is told to, so `wrap` says how a line is put."""
    path = folder / "script"
    path.write_text("".join(f"puts @@\n{wrap % line}\n" for line in script))
    done = subprocess.run([*program, path], stdin=subprocess.DEVNULL, capture_output=True, timeout=600)
    texts = done.stdout.decode(errors="replace").split("@@\n")[1:]
    return texts + [""] * (len(script) - len(texts))  # One that stopped early gave no more answers.


def gist(question: str, answer: str) -> object:
    """The numbers in either console's wording."""
    verb = question.split()[0]
    entities = r"(\d+): ?DE? ?:? ?\d+"
    if verb == "givelist":
        return sorted(map(int, re.findall(entities, answer)))
    if verb == "givecount":
        return re.findall(r"(\d+) (?:Entit|selected)", answer)
    if verb in ("count", "listtypes"):
        return sorted(re.findall(r"^ *(\d+)\s+(\d+ \d+)\b", answer, re.MULTILINE))
    if verb == "sumcount":
        return re.findall(r"(?:Total:|for |entities : |^|of |most )(\d+)", answer.strip())
    if verb == "estatus":
        parts = re.split(r"(Sub-entities|Super-entities|refers to|is referred to by)", answer)
        lists = zip(parts[1::2], parts[2::2])
        found = {word in ("Sub-entities", "refers to"): set(re.findall(entities, text)) for word, text in lists}
        return found.get(True, set()), found.get(False, set())
    return re.findall(r"FACE +: (\d+)", answer)


def differences(tenon: str, file: Path, questions: list[str], folder: Path) -> list[str]:
    start = ["pload MODELING XSDRAW", "xinit IGES", f"xload {{{file}}}"]
    ours = answers([tenon, "shell"], start + questions, "%s", folder)[len(start) :]
    theirs = answers(["occt-draw", "-b", "-f"], start + questions, "catch {puts [%s]}", folder)[len(start) :]
    assert gist(questions[0], ours[0]), "the answers were not understood"
    pairs = ((question, gist(question, a), gist(question, b)) for question, a, b in zip(questions, ours, theirs))
    return [f"{file.name}: {question}: {str(a)[:60]} here, {str(b)[:60]} there" for question, a, b in pairs if a != b]


def main() -> int:
    tenon, given = sys.argv[1], [Path(name).resolve() for name in sys.argv[2:]]
    questions, wrong = QUESTIONS if given else QUESTIONS + TRANSFER, []
    with tempfile.TemporaryDirectory() as name:
        files = given or made_files(tenon, Path(name))
        for file in files:
            wrong += differences(tenon, file, questions, Path(name))
    total = len(files) * len(questions)
    print(*wrong, f"{total - len(wrong)} of {total} answers agree", sep="\n")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
