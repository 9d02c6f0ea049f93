import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import tenon

ROOT = Path(__file__).resolve().parents[2]


def test_the_package_is_the_installed_one():
    assert ROOT not in Path(tenon.__file__).parents
    assert (Path(tenon.__file__).parent / "py.typed").exists()


@pytest.mark.parametrize("extension", [".sat", ".step", ".glb"])
def test_the_example_converts_and_verifies(example, tmp_path, extension):
    part, path = tenon.load(example), tmp_path / f"деталь 1{extension}"
    assert not [note for note in tenon.save(part, path) if note.severity == "error"]
    assert tenon.verify(part, path).verdict == "same"
    command = [Path(sys.executable).with_name("tenon"), "convert", example, path, "--verify"]
    assert subprocess.run(command, cwd=tmp_path).returncode == 0


def test_measures_and_the_tree(boxes):
    measures = tenon.measure(boxes)
    assert (measures.solids, measures.faces, measures.free_edges) == (2, 12, 0)
    assert measures.volume == pytest.approx(16000)
    assert measures.centroid == pytest.approx((50, 0, 0))
    assert np.allclose(measures.box, [(-20, -10, -5), (120, 10, 5)])
    parts = boxes.parts
    assert [parts[instance.part].name for instance in parts[-1].instances] == ["LEFT", "RIGHT"]
    assert np.array(parts[-1].instances[1].placement)[:, 3] == pytest.approx((100, 0, 0))
    assert not [note for note in tenon.check(boxes) if note.severity != "info"]


def test_settings_take_effect_and_wrong_ones_are_refused(boxes):
    assert tenon.measure(tenon.load(boxes.path, settings={"read.unit": "cm"})).volume == pytest.approx(0.016)
    with pytest.raises(tenon.Error, match="heal.level"):
        tenon.load(boxes.path, settings={"heal.levl": "off"})
    with pytest.raises(tenon.Error, match="missing\udcff.igs"):
        tenon.load(os.fsdecode(b"missing\xff.igs"))


def test_a_difference_is_found(boxes):
    boxes.path.write_text(boxes.path.read_text().replace("0.1 0 0", "0.1005 0 0"))
    comparison = tenon.compare(boxes, tenon.load(boxes.path))
    assert not comparison
    assert comparison.deviation == pytest.approx(0.5)
    assert tenon.compare(boxes, tenon.load(boxes.path), tolerance=1)


def test_a_mesh_is_arrays(boxes):
    mesh = tenon.mesh(boxes)
    a, b, c = mesh.points[mesh.triangles].transpose(1, 0, 2)
    assert mesh.triangles.shape == (24, 3)
    assert np.einsum("ij,ij", a, np.cross(b, c)) / 6 == pytest.approx(16000)
    assert (mesh.colors[mesh.faces] == (1, 0, 0, 1)).all()


def test_rays_are_arrays(boxes):
    tracer, origins = tenon.Tracer(boxes), [(-50, 1, 1), (-50, 99, 1), (50, 1, 1)]
    first = tracer.first_hits(origins, (2, 0, 0))
    assert first.t == pytest.approx([30, np.inf, 30])
    assert first.normals[0] == pytest.approx((-1, 0, 0))
    assert tracer.path(first.sites[2]).startswith("RIGHT")
    assert tracer.any_hits(origins, (1, 0, 0), t_max=[40, 40, 20]).tolist() == [True, False, False]
    shots = tracer.shoot(origins, (1, 0, 0))
    assert shots.hit_rays.tolist() == [0, 0, 0, 0, 2, 2]
    assert shots.thickness() == pytest.approx([80, 0, 40])
    assert tracer.shoot(np.empty((0, 3)), (1, 0, 0)).thickness().shape == (0,)
    with pytest.raises(ValueError):
        tracer.first_hits([(0, 0)], [(1, 0)])
    with pytest.raises(IndexError):
        tracer.path((99, 0, 0))


def test_rays_release_the_gil(example):
    tracer, rays = tenon.Tracer(tenon.load(example))._handle, np.tile([0, -30, -10, 0, 0, 1, 0, np.inf], (300_000, 1))
    inside, seen = [], []

    def shoot():
        inside.append(True)
        tracer.shoot(rays)
        inside.clear()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # Now this thread runs again only if the other gives the GIL up.
    try:
        worker = threading.Thread(target=shoot)
        worker.start()
        seen += inside
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert seen == [True]


def test_ctrl_c_stops_a_long_call(example, tmp_path):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background starts with it ignored.
    part = tenon.load(example)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        tenon.save(part, tmp_path / "fine.stl", settings={"write.mesh.chord": 1e-5})
    assert not list(tmp_path.iterdir())


def test_a_notebook_gets_a_picture(boxes):
    assert boxes._repr_png_().startswith(b"\x89PNG")
    assert tenon.render(boxes, size=(64, 48), view="top").png[16:24] == bytes([0, 0, 0, 64, 0, 0, 0, 48])


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    subprocess.run([sys.executable, "-c", "\n".join(examples)], check=True)
    assert (tmp_path / "bracket.step").exists() and (tmp_path / "converted/bracket.glb").exists()
