import time


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def best(function, repeats=5):
    """The shortest time, after one call to warm up."""
    function()
    return min(timed(function)[0] for _ in range(repeats))
