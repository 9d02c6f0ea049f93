"""volumes.py ezdxf|cq-acis FILE.sat...: prints the volume that the reader finds in each file, or why it finds none."""

import sys
from pathlib import Path


def by_ezdxf(path: Path) -> float:
    """Signed, so that it shows faces that are turned inward. ezdxf sees only the outer loops of flat faces."""
    from ezdxf.acis import api

    six_volumes = 0.0
    for body in api.load(path.read_text(encoding="utf-8")):
        for mesh in api.mesh_from_body(body):
            for first, *others in mesh.faces_as_vertices():
                six_volumes += sum(first.dot(a.cross(b)) for a, b in zip(others, others[1:]))
    return six_volumes / 6


def by_cq_acis(path: Path) -> float:
    """cq-acis refuses a file unless Open CASCADE finds each of its bodies closed and valid."""
    import cq_acis

    model = cq_acis.parse_sat_model(path.read_bytes()).as_acis_model()
    return float(sum(shape.Volume() for shape in cq_acis.convert_model(model)))


def main() -> None:
    volume_of = {"ezdxf": by_ezdxf, "cq-acis": by_cq_acis}[sys.argv[1]]
    for name in sys.argv[2:]:
        try:
            print(volume_of(Path(name)), flush=True)
        except Exception as refusal:
            print(f"refused: {refusal!r}", flush=True)


if __name__ == "__main__":
    main()
