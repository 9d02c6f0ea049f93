"""Converting an archive, here or on a Dask cluster. The command does the work, so the results are its own."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from . import _native
from ._command import PROGRAM
from ._document import PathLike, Settings, native_settings, setting_texts

if TYPE_CHECKING:
    from distributed import Client

SHARDS_PER_THREAD = 4
REFUSED = 2


@dataclass(frozen=True)
class Record:
    """What became of one file: a line of summary.jsonl."""

    input: str
    output: str
    status: Literal["converted", "flawed", "refused", "out-of-time", "out-of-memory", "crashed", "skipped"]
    verdict: str
    errors: int
    warnings: int
    message: str
    seconds: float
    peak_bytes: int
    output_bytes: int
    key: str


def _run(arguments: list[str], listing: bytes, shard: str = "") -> list[Record]:
    """A shard's own summaries are removed: the journal has all that the last run needs."""
    own = ["--shard", shard, "--threads", "1"] if shard else []
    status, output, errors = _native.run_program(PROGRAM, ["batch", "--json", "-q", *own, *arguments], listing)
    if not 0 <= status < REFUSED:
        raise _native.Error(errors.strip().removeprefix("tenon: ") or f"the command ended with status {status}")
    result = json.loads(output)
    folder = Path(arguments[-1])
    summary, table = (folder / Path(result[kind]).name for kind in ("summary", "csv"))
    if not shard:
        return [Record(**json.loads(line)) for line in summary.read_bytes().splitlines()]
    summary.unlink(missing_ok=True)
    table.unlink(missing_ok=True)
    return []


def batch(
    files: PathLike | Iterable[PathLike],
    output: PathLike,
    to: str,
    *,
    root: PathLike | None = None,
    verify: bool = False,
    settings: Settings | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    client: "Client | None" = None,
) -> list[Record]:
    """Does what `tenon batch` does to a folder, or to some files, and returns the lines of its summary.

    The outputs of files keep their paths from `root`, which is by default the deepest folder that holds them all. The
    limits are seconds and MiB for each file. With a `client`, its workers share the work; they need this package, and
    must see the same folders. A worker that dies loses only the file that it was on.
    """
    native_settings(settings)  # A wrong one is refused before any task is sent.
    arguments = ["--to", to, *(["--verify"] if verify else [])]
    for key, text in setting_texts(settings):
        arguments += ["--set", f"{key}={text}"]
    for option, limit in (("--time-limit", time_limit), ("--memory-limit", memory_limit)):
        arguments += [] if limit is None else [option, str(limit)]

    listing = b""
    if isinstance(files, (str, os.PathLike)):
        root = files
    else:
        paths = [os.path.abspath(file) for file in files]
        root = root or (os.path.commonpath([os.path.dirname(path) for path in paths]) if paths else ".")
        listing = b"".join(os.fsencode(path) + b"\0" for path in paths)
        arguments += ["--files", "-"]
    arguments += [os.path.abspath(root), os.path.abspath(output)]

    if client is None:
        return _run(arguments, listing)
    count = SHARDS_PER_THREAD * max(1, sum(client.nthreads().values()))
    shards = [f"{number}/{count}" for number in range(1, count + 1)]
    client.gather([client.submit(_run, arguments, listing, shard, pure=False) for shard in shards])
    records: list[Record] = client.submit(_run, arguments, listing, pure=False).result()
    return records
