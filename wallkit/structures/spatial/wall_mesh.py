"""One wall as tiers of fibre panels, in the kernels' arrays."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallkit._arrays import Floats, Ints
from wallkit._lanes_kernel import LANES
from wallkit.materials import _cyclic_kernel as law
from wallkit.materials import cyclic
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
    def laws(self) -> list[cyclic.CyclicLaw]:
        return [cyclic.cyclic_law(material, self.calibration) for material in self.outline.materials]

    def panels(self, numbers: Ints, loads: Floats) -> panel.Panels:
        """Unstrained. `numbers` has the model's number for each freedom, with a row for each level and the base.

        `loads` is the gravity load on each tier.
        """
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
        weights = np.asarray(np.kron(self.gauge_weights, np.eye(len(plans))), dtype=float)
        row, column = np.nonzero(weights > 1e-9)
        concrete, steel = ([self._fibres(plan, is_steel) for plan in plans] for is_steel in (False, True))
        states = [self._state(index, *fibres) for index, fibres in enumerate(zip(concrete, steel, strict=True))]
        for index, state in enumerate(states):
            self._add_spring(state, index, loads / self.section.area)
        return panel.Panels(
            np.stack(states, axis=1).reshape(-1, panel.PANEL_COLUMNS),
            np.ascontiguousarray(freedoms.reshape(-1, freedoms.shape[2])),
            rates.reshape(-1, *rates.shape[2:]),
            *self._in_tiers(concrete),
            *self._in_tiers(steel),
            np.concatenate([each.curves for each in self.laws], axis=None),
            np.searchsorted(row, np.arange(len(weights) + 1)),
            np.ascontiguousarray(column),
            weights[row, column],
        )

    def _fibres(self, plan: PanelPlan, is_steel: bool) -> Floats:
        """A column for each. `CONCENTRATION` is yet to be multiplied by the height of its gauge."""
        offsets, areas, indices, thickness, *details = padded(plan.steel if is_steel else plan.concrete)
        laws = [self.laws[int(index)] for index in indices.tolist()]
        fibres = np.reshape([each.fibre for each in laws], (-1, law.STEEL_ROWS if is_steel else law.CONCRETE_ROWS)).T
        fibres[law.OFFSET], fibres[law.AREA], fibres[law.CURVES] = offsets, areas, indices * 2 * law.CURVE_SIZE
        # Cover splits off, and so does not take up the energy of crushing.
        by_energy = np.array([each.crushing_height or 0.0 for each in laws]) * (details[0] == 0)
        fibres[law.CONCENTRATION] /= np.where(
            by_energy > 0, by_energy, self.calibration.crushed_thicknesses * thickness
        )
        if is_steel:
            fibres[law.BUCKLING_STRAIN] = cyclic.buckling_strain(fibres, details[0], self.calibration)
            fibres[law.REMEMBERS] = details[1]
        return fibres

    def _in_tiers(self, by_panel: list[Floats]) -> tuple[Ints, Floats]:
        """Where each panel's blocks start, and the blocks."""
        blocks = np.tile(cyclic.in_blocks(np.hstack(by_panel)), (self.tiers, 1, 1, 1))
        blocks[:, :, law.CONCENTRATION] *= np.maximum(self.heights, self.gauge)[:, None, None]
        counts = [each.shape[1] // LANES for each in by_panel] * self.tiers
        return np.cumsum([0, *counts], dtype=np.int64), blocks.reshape(-1, *blocks.shape[2:])

    def _state(self, index: int, concrete: Floats, steel: Floats) -> Floats:
        """A row for each tier."""
        state = np.zeros((self.tiers, panel.PANEL_COLUMNS))
        fibres = np.hstack([concrete[: law.CONCENTRATION], steel[: law.CONCENTRATION]])
        rigidity = LEAST_TANGENT * fibres[law.AREA] @ fibres[law.MODULUS]
        state[:, panel.LENGTH], state[:, panel.STRETCH] = self.lengths, np.maximum(self.heights / self.gauge, 1)
        state[:, panel.LEAST_AXIAL_RATE] = rigidity * self.lengths
        state[:, panel.LEAST_BENDING_RATE] = rigidity * self.widths[index] ** 2 / 12 * self.lengths
        state[:, panel.REACH] = np.abs(fibres[law.OFFSET]).max(initial=0)
        state[:, panel.LEAST_HARMFUL] = np.append(concrete[law.PEAK_STRAIN], steel[law.YIELD_STRAIN]).min(initial=1)
        state[:, panel.CAPACITY] = fibres[law.AREA] @ fibres[law.STRENGTH]
        return state

    def _add_spring(self, state: Floats, index: int, stresses: Floats) -> None:
        """A flange that cannot sway keeps its strength, as it only passes the web's shear on to its own fibres."""
        concrete, steel, plan = self.section.concrete, self.section.steel, self.outline.panels[index]
        area, sways = self.widths[index] * plan.thickness, self.along[index].any()
        ratio, fy = plan.horizontal or (0.0, steel.fy)
        cracking = 0.17 * math.sqrt(concrete.fc / MPa) * MPa * area
        ties = max(ratio, LEAST_WEB_RATIO)
        state[:, panel.UNCRACKED] = 2 * (1 + POISSON_RATIO) / concrete.modulus * 6 / 5 * self.heights / area
        # Park and Paulay's (1975) truss at 45°.
        state[:, panel.CRACKED] = (1 / (ties * steel.modulus) + 4 / concrete.modulus) * self.heights / area
        state[:, [panel.CRACKING_SHEAR, panel.MOST_FORWARD, panel.MOST_BACKWARD]] = cracking
        state[:, panel.TRUSS_SHEAR] = cracking + ties * fy * area
        state[:, panel.COUPLING] = self.calibration.shear_coupling * self.lengths
        # ACI 318-19, Table 22.5.5.1.
        clamping = np.clip(stresses / 6 * area, -cracking, 0.05 * concrete.fc * area)
        state[:, panel.TIE_STRENGTH] = tension = (
            cracking + clamping + (ratio * fy * area if plan.horizontal else math.inf)
        )
        state[:, panel.STRUT_STRENGTH] = struts = 0.45 * concrete.fc * area
        state[:, panel.STRENGTH] = np.minimum(panel.TIE_RESERVE * tension, struts) if sways else math.inf
        state[:, panel.STRUT_SOFTENING] = 170 * self.calibration.web_strain_factor
        state[:, panel.FAILING_SLIP], state[:, panel.SHEARED_AT] = FAILING_SLIDE * self.gauge, law.NEVER


def padded(fibres: Floats) -> Floats:
    """In order along the panel, so that a block's fibres take the same branch; then copies of the last, of no area."""
    order = np.argsort(fibres[0], kind="stable")
    whole = fibres[:, np.append(order, np.repeat(order[-1:], -len(order) % LANES))]
    whole[1, len(order) :] = 0
    return whole
