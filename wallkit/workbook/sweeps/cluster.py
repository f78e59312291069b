"""Run a sweep's cases on Dask's workers. Input files go with each case, and its folder comes back as bytes."""

import os
import tempfile
from collections.abc import Generator, Mapping
from functools import partial
from pathlib import Path, PurePath
from typing import Any

from wallkit.errors import InputError
from wallkit.files.downloads import fetched_files
from wallkit.text import Text
from wallkit.workbook.execute import Kernels
from wallkit.workbook.job import Job
from wallkit.workbook.sweeps.inputs import Inputs, existing, package_digest

CONNECT_SECONDS, WORKER_SECONDS = 10, 600


def run_on_cluster(
    address: str, job: Job, cases: Mapping[str, Mapping[str, Any]], inputs: Inputs, staged: Path, cell_timeout: int
) -> Generator[tuple[str, str], None, None]:
    """Yield each case's name and its error, if any, once its folder is in `staged`."""
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it: pip install "wallkit[cluster]".') from None
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            "No Dask scheduler answers at {address}. Start one, or check the address.", address=address
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except TimeoutError:
            raise InputError(
                "The scheduler at {address} has had no worker for {limit} s. Start one.",
                address=address,
                limit=WORKER_SECONDS,
            ) from None
        # Tasks and not scattered data, so that the scheduler can make them again if a worker is lost.
        paths = {path for case in cases.values() for path in inputs.files(case)}
        sent = {path: client.submit(bytes, inputs.contents(path)) for path in paths}
        futures, expected = {}, (package_digest(), inputs.fetched)
        for name, case in cases.items():
            files = [(_mirrored(path), sent[path]) for path in inputs.files(case)]
            given = _relocated(dict(job.defaults | dict(case)))
            moved = {key: value for key, value in given.items() if key in case or value != job.defaults[key]}
            # As arguments, Dask would look inside them, and take a notebook's cells for tasks.
            task = partial(_run_on_worker, job, moved, _mirrored(Path.cwd()), expected, cell_timeout)
            futures[client.submit(task, files, pure=False)] = name
        for future in distributed.as_completed(list(futures), loop=client.loop):
            name = futures.pop(future)
            try:
                error, written = future.result()
            except Exception as failure:  # Whatever became of the worker, the other cases go on.
                cause = " ".join(repr(failure).split())[:200]
                error, written = Text("the cluster could not run it ({cause}).", cause=cause), {}
            future.release()
            (staged / name).mkdir()
            for relative, contents in written.items():
                target = (staged / name / relative).resolve()
                if target.is_relative_to((staged / name).resolve()):
                    target.parent.mkdir(parents=True, exist_ok=True)
                    target.write_bytes(contents)
            yield name, error


def _mirrored(path: PurePath) -> str:
    """Where an absolute path goes under a worker's scratch folder. Paths keep their places relative to each other."""
    return "/".join([path.drive.replace(":", "").strip("\\") or "root", *path.parts[1:]])


def _relocated(value: Any) -> Any:
    """With each path relative to the working folder, so that it holds in the worker's copy."""
    if isinstance(value, dict):
        return {key: _relocated(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_relocated, value))
    if (
        isinstance(value, str)
        and (path := existing(value))
        and (value.startswith(("/", "~")) or set(value) & set("\\:"))
    ):
        return Path(os.path.relpath(_mirrored(path), _mirrored(Path.cwd()))).as_posix()
    return value


def _run_on_worker(
    job: Job,
    case: Mapping[str, Any],
    working: str,
    expected: tuple[str, list[str]],
    cell_timeout: int,
    files: list[tuple[str, bytes]],
) -> tuple[str, dict[str, bytes]]:
    digest, fetched = expected
    if digest != package_digest():
        return Text("a worker has another version of wallkit. Install the same one everywhere."), {}
    if fetched != fetched_files():
        return Text("a worker has other downloads. Run wallkit fetch for the same groups everywhere."), {}
    with tempfile.TemporaryDirectory(prefix="wallkit-", ignore_cleanup_errors=True) as scratch:
        root, folder = Path(scratch, "in"), Path(scratch, "out")
        (root / working).mkdir(parents=True)
        for relative, contents in files:
            (root / relative).parent.mkdir(parents=True, exist_ok=True)
            (root / relative).write_bytes(contents)
        error = job.attempt(Kernels(cell_timeout, root / working), case, folder)
        written = (path for path in folder.rglob("*") if path.is_file())
        return error, {path.relative_to(folder).as_posix(): path.read_bytes() for path in written}
