"""Nonlinear time history under a ground motion, for walls on hinges or of fibres."""

from wallkit.errors import require_range, warn_validity
from wallkit.records import Record
from wallkit.structures.analyses.dynamic import RayleighDamping, TimeHistory, converged_history, require_record
from wallkit.structures.analyses.fibre_dynamic import fibre_history
from wallkit.structures.building.description import Building
from wallkit.structures.hinged.system import WallSystem
from wallkit.structures.spatial.fibre_system import FibreSystem, analysed


def time_history(
    system: WallSystem | Building | FibreSystem,
    record: Record,
    *,
    damping: RayleighDamping | float = 0.05,
    max_step: float | None = None,
    fibres: bool = False,
) -> TimeHistory:
    """Find the nonlinear response of a wall system to a ground motion, by Newmark's method.

    The record's step is split evenly to at most 0.01 s and a hundredth of the first period, and then halved until the
    peaks converge. If they do not, there is a warning.

    Args:
        system: The model. With `fibres`, a `Building` with no plan will do too.
        record: A horizontal component.
        damping: A `RayleighDamping`, or the ratio of critical damping in modes 1 and 3.
        max_step: Fixes the step instead, in s. Convergence is then checked only if it is longer than the default.
        fibres: Model each wall's section with fibre panels, which lose strength, in place of hinges. The result then
            has `events`, `collapsed` and `edge_strains` too. It ends at a collapse, with a warning.

    Example:
        >>> system = WallSystem([Wall("M1", BilinearHinge(2e10, 8e6, 8e6, 0.02), [2.5])], [2.5] * 8, [40e3] * 8)
        >>> record = wallkit.records.Record("pulse", 0.01, [0] + [0.3 * g] * 30 + [0] * 70)
        >>> print(f"{time_history(system, record).peak_roof_displacement / cm:.1f} cm")
        -13.3 cm
    """
    model = analysed(system, fibres)
    require_record("record", record)
    if max_step is not None:
        require_range("max_step", max_step, 1e-6, 1, "s")
    history, doubt = history_of(model, record, damping, max_step)
    if doubt:
        warn_validity(doubt)
    history._warn_past_capacity()
    return history


def history_of(
    model: WallSystem | FibreSystem, record: Record, damping: RayleighDamping | float, max_step: float | None = None
) -> tuple[TimeHistory, str]:
    """The history, and why it is in doubt if it is."""
    rayleigh = damping if isinstance(damping, RayleighDamping) else RayleighDamping(damping)
    if isinstance(model, FibreSystem):
        return fibre_history(model, record, rayleigh, max_step)
    return converged_history(model, record, rayleigh, max_step)
