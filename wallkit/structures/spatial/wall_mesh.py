"""One wall as tiers of fibre panels, in the kernels' arrays."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit.materials import Concrete, Steel, cyclic
from wallkit.materials import _cyclic_kernel as law
from wallkit.sections.geometry import Section
from wallkit.structures.spatial import _panel_kernel as panel
from wallkit.structures.spatial.outline import Outline, PanelPlan
from wallkit.units import MPa

POISSON_RATIO = 0.2
# Paulay and Priestley (1992): bars stretch this far into the footing, per diameter and per MPa of yield stress.
PENETRATION = 0.022
# For the stiffness of a cracked web whose horizontal bars are unknown, or fewer.
LEAST_WEB_RATIO = 0.0025
# A web that has failed in shear would have no strength left after sliding this share of the gauge length.
FAILING_SLIDE = 0.02
# The tangent that is left to a panel with none, over its elastic one. It steers the iteration, and carries no force.
LEAST_TANGENT = 1e-6


@dataclass(frozen=True)
class WallMesh:
    """Panels are numbered tier by tier from the base, and within a tier as in the outline.

    Freedoms are numbered level by level above the base: the lift of each corner, and then the level's sways. A column
    of `sways` says what one of those does to the level: its movement along x and y, and its turn about the centroid.
    """

    section: Section
    outline: Outline
    levels: Floats
    sways: Floats
    gauge: float
    """The height over which strains do damage."""
    base_slip: bool = True
    calibration: cyclic.Calibration = cyclic.CALIBRATION

    @property
    def tiers(self) -> int:
        return len(self.levels) - 1

    @property
    def per_level(self) -> int:
        return len(self.outline.corners) + self.sways.shape[1]

    @cached_property
    def heights(self) -> Floats:
        return np.diff(self.levels)

    @cached_property
    def ends(self) -> Floats:
        """By panel of the outline, its first or second corner, and x or y."""
        return self.outline.corners[[plan.corners for plan in self.outline.panels]]

    @cached_property
    def widths(self) -> Floats:
        return np.asarray(np.hypot(*(self.ends[:, 1] - self.ends[:, 0]).T))

    @cached_property
    def directions(self) -> Floats:
        return (self.ends[:, 1] - self.ends[:, 0]) / self.widths[:, None]

    @cached_property
    def penetration(self) -> float:
        """What slip at the base adds to the length of the lowest fibres: a mean over the bars, by their area."""
        section = self.section
        strengths = np.zeros(len(section.bars))
        for steel, bars in section._bars_by_steel.items():
            strengths[bars] = steel.fy / MPa
        lengths = PENETRATION * strengths * np.sqrt(4 / math.pi * section._bar_areas)
        return self.base_slip * float(lengths @ section._bar_areas / section._bar_areas.sum())

    @cached_property
    def lengths(self) -> Floats:
        """Of each tier's fibres."""
        return self.heights + self.penetration * (np.arange(self.tiers) == 0)

    @cached_property
    def areas(self) -> Floats:
        return np.array([plan.concrete[1].sum() + plan.steel[1].sum() for plan in self.outline.panels])

    @cached_property
    def corner_shares(self) -> Floats:
        """Of a load at the centroid, as an even stress would bring it to them."""
        shares = np.zeros(len(self.outline.corners))
        for plan, area, width in zip(self.outline.panels, self.areas, self.widths, strict=True):
            lever = (plan.concrete[0] @ plan.concrete[1] + plan.steel[0] @ plan.steel[1]) / width
            shares[list(plan.corners)] += area / 2 - lever, area / 2 + lever
        return shares / shares.sum()

    @cached_property
    def along(self) -> Floats:
        """How far each sway moves each panel of the outline in its own plane."""
        (x, y), (east, north) = self.ends[:, 0].T, self.directions.T
        return np.column_stack([east, north, x * north - y * east]) @ self.sways

    @cached_property
    def gauge_weights(self) -> Floats:
        """A row for each tier: the shares of the tiers in a gauge that is centred on it, or stops at the base."""
        levels, gauge = self.levels, self.gauge
        feet = np.clip(levels[:-1] + (self.heights - gauge) / 2, 0, max(levels[-1] - gauge, 0))[:, None]
        shared = np.maximum(np.minimum(levels[1:], feet + gauge) - np.maximum(levels[:-1], feet), 0)
        weights = shared * self.lengths / self.heights
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))

    @cached_property
    def laws(self) -> Floats:
        return np.array(
            [
                cyclic.steel_law(each, self.calibration) if isinstance(each, Steel) else cyclic.concrete_law(each)
                for each in self.outline.materials
            ]
        )

    def panels(self, numbers: Ints) -> panel.Panels:
        """Unstrained. `numbers` has the model's number for each freedom, with a row for each level and the base."""
        plans, tiers, corners = self.outline.panels, self.tiers, len(self.outline.corners)
        pairs = np.array([plan.corners for plan in plans])
        sways = np.broadcast_to(numbers[:, None, corners:], (tiers + 1, len(plans), self.sways.shape[1]))
        freedoms = np.concatenate([numbers[:-1, pairs], numbers[1:, pairs], sways[:-1], sways[1:]], axis=2)
        rates = np.zeros((tiers, len(plans), 3, freedoms.shape[2]))
        per_length, per_width = 1 / self.lengths[:, None, None], 1 / self.widths[:, None]
        rates[:, :, 0, :4] = per_length * np.array([0.5, 0.5, -0.5, -0.5])
        rates[:, :, 1, :4] = per_length * per_width * np.array([-1, 1, 1, -1])
        rates[:, :, 2, :4] = self.heights[:, None, None] / 2 * per_width * np.array([-1, 1, -1, 1])
        rates[:, :, 2, 4:] = np.hstack([-self.along, self.along])
        weights = np.kron(self.gauge_weights, np.eye(len(plans)))
        row, column = np.nonzero(weights > 1e-9)
        return panel.Panels(
            np.stack([self._state(index) for index in range(len(plans))], axis=1).reshape(-1, panel.PANEL_COLUMNS),
            freedoms.reshape(-1, freedoms.shape[2]),
            rates.reshape(-1, *rates.shape[2:]),
            *self._fibres([plan.concrete for plan in plans], Concrete),
            *self._fibres([plan.steel for plan in plans], Steel),
            self.laws,
            np.searchsorted(row, np.arange(len(weights) + 1)),
            np.ascontiguousarray(column),
            weights[row, column],
        )

    def _fibres(self, by_panel: list[Floats], kind: type) -> tuple[Ints, Floats, Ints]:
        offsets, areas, indices, thickness, *bars = np.hstack(by_panel)
        numbers = indices.astype(np.int64)
        if kind is Steel:
            fibres = cyclic.fresh_steel(self.laws[numbers, : law.FIRST_CURVE], bars[0], self.calibration)
            fibres[law.REMEMBERS] = bars[1]
        else:
            fibres = cyclic.fresh_concrete(self.laws[numbers, : law.FIRST_CURVE])
        fibres[law.OFFSET], fibres[law.AREA] = offsets, areas
        fibres = np.tile(fibres, self.tiers)
        crushed = np.minimum(self.calibration.crushed_thicknesses * thickness, self.levels[-1])
        fibres[law.CONCENTRATION] = (np.maximum(self.heights, self.gauge)[:, None] / crushed).ravel()
        starts = np.cumsum([0, *[each.shape[1] for each in by_panel] * self.tiers], dtype=np.int64)
        return starts, fibres, np.tile(numbers, self.tiers)

    def _state(self, index: int) -> Floats:
        """A row for each tier."""
        plan, state = self.outline.panels[index], np.zeros((self.tiers, panel.PANEL_COLUMNS))
        offsets, areas, indices = np.hstack([plan.concrete[:3], plan.steel[:3]])
        laws = self.laws[indices.astype(int), : law.FIRST_CURVE]
        rigidity = LEAST_TANGENT * areas * laws[:, law.MODULUS]
        state[:, panel.LENGTH], state[:, panel.STRETCH] = self.lengths, np.maximum(self.heights / self.gauge, 1)
        state[:, panel.LEAST_AXIAL_RATE] = rigidity.sum() * self.lengths
        state[:, panel.LEAST_BENDING_RATE] = rigidity.sum() * self.widths[index] ** 2 / 12 * self.lengths
        state[:, panel.REACH] = np.abs(offsets).max(initial=0)
        state[:, panel.LEAST_HARMFUL] = laws[:, law.PEAK_STRAIN].min(initial=1)
        state[:, panel.CAPACITY] = areas @ laws[:, law.STRENGTH]
        self._add_spring(state, plan, self.widths[index] * plan.thickness, bool(self.along[index].any()))
        return state

    def _add_spring(self, state: Floats, plan: PanelPlan, area: float, sways: bool) -> None:
        """A flange that cannot sway keeps its strength, as it only passes the web's shear on to its own fibres."""
        concrete, steel = self.section.concrete, self.section.steel
        ratio, fy = plan.horizontal or (0.0, steel.fy)
        cracking = 0.17 * math.sqrt(concrete.fc / MPa) * MPa * area
        uncracked = concrete.modulus / (2 * (1 + POISSON_RATIO)) * 5 / 6 * area / self.heights
        # Park and Paulay's (1975) truss at 45°.
        ties = max(ratio, LEAST_WEB_RATIO) * steel.modulus
        state[:, panel.CRACKED] = ties / (1 + 4 * ties / concrete.modulus) * area / self.heights
        state[:, panel.UNCRACKED], state[:, panel.CRACKING_SHEAR] = uncracked, cracking
        state[:, panel.MOST_FORWARD] = state[:, panel.MOST_BACKWARD] = cracking / uncracked
        state[:, panel.TIE_STRENGTH] = tension = cracking + ratio * fy * area if plan.horizontal else math.inf
        state[:, panel.STRUT_STRENGTH] = struts = 0.45 * concrete.fc * area
        state[:, panel.STRENGTH] = min(panel.TIE_RESERVE * tension, struts) if sways else math.inf
        state[:, panel.STRUT_SOFTENING] = 170 * self.calibration.web_strain_factor
        state[:, panel.FAILING_SLIP], state[:, panel.SHEARED_AT] = FAILING_SLIDE * self.gauge, law.NEVER
