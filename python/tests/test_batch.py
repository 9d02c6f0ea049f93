import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time

import pytest
from distributed import Client, LocalCluster

import tenon


@pytest.fixture
def archive(example, tmp_path):
    folder = tmp_path / "archive"
    for number in range(24):
        path = folder / f"shelf {number % 3}/part{number}.igs"
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(example, path)
    (folder / "junk.igs").write_text("junk")
    return folder


def results(folder):
    """Every output, and the summary without what it measured."""
    lines = [json.loads(line) for line in (folder / "summary.jsonl").read_text().splitlines()]
    outputs = {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.stl")}
    names = sorted(path.name for path in folder.iterdir())
    return names, outputs, [line | {"seconds": 0, "peak_bytes": 0} for line in lines]


@pytest.fixture
def by_command(archive, tmp_path):
    command = [sys.executable, "-m", "tenon", "batch", archive, tmp_path / "command", "--to", "stl"]
    assert subprocess.run(command).returncode == 1
    return results(tmp_path / "command")


def test_batch_gives_what_the_command_does(archive, tmp_path, by_command):
    records = tenon.batch(archive, tmp_path / "here", "stl")
    assert [record.status for record in records] == ["refused"] + 24 * ["converted"]
    assert results(tmp_path / "here") == by_command
    with pytest.raises(tenon.Error, match="--to needs"):
        tenon.batch(archive, tmp_path / "here", "doc")


def test_a_cluster_that_loses_a_worker_gives_the_same(archive, tmp_path, by_command):
    output, done_at_kill = tmp_path / "cluster", []

    def kill_part_way(worker):
        while not list(output.rglob("*.stl")):
            time.sleep(0.005)
        os.kill(worker, signal.SIGKILL)
        done_at_kill.append(len(list(output.rglob("*.stl"))))

    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        threading.Thread(target=kill_part_way, args=[min(client.run(os.getpid).values())], daemon=True).start()
        tenon.batch(archive.rglob("*.igs"), output, "stl", client=client)
    assert 0 < done_at_kill[0] < 24
    assert results(output) == by_command
