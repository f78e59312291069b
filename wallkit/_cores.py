"""How many things to run at once."""

import os

from wallkit.errors import require_count


def worker_count(name: str, asked: int | None) -> int:
    """By default, one for each core that this process may use."""
    if asked is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    require_count(name, asked, 1, 1024)
    return asked
