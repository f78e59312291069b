"""The checks on forces and strains, written out with their numbers as a reviewer would follow them."""

from collections.abc import Sequence

from wallkit.codes import aci318_2019 as aci
from wallkit.codes import ds60_2011 as ds60
from wallkit.design.leg_state import End, LegState
from wallkit.design.strains import StrainDemand
from wallkit.quantities import amount
from wallkit.quantities.measures import Amount
from wallkit.text import Text


def _given(**values: tuple[float, str]) -> dict[str, Amount]:
    return {name: amount(value, unit) for name, (value, unit) in values.items()}


def axial_load(area: float, fc: float, load: float) -> list[Text]:
    gaps = _given(area=(area, "m2"), fc=(fc, "mpa"), limit=(ds60.axial_limit(area, fc), "tonf"))
    return [
        Text("P_u = {load}", load=amount(load, "tonf")),
        Text("0.35 f'c A_g = 0.35 × {fc} × {area} = {limit}", **gaps),
    ]


def moment(load: float, demand: float, capacity: float) -> list[Text]:
    return [
        Text("P_u = {load}, M_u = {moment}", **_given(load=(load, "tonf"), moment=(demand, "tonf_m"))),
        Text(
            "φM_n = {capacity}, on the design interaction diagram of the wall with its effective flanges",
            capacity=amount(capacity, "tonf_m"),
        ),
    ]


def both_moments(factored: Sequence[float], ratio: float) -> list[Text]:
    load, across, along = factored

    def forces(share: float) -> Text:
        gaps = _given(load=(load * share, "tonf"), along=(along * share, "tonf_m"), across=(across * share, "tonf_m"))
        return Text("P = {load}, M = {along} along the wall and {across} across it", **gaps)

    return [
        Text("Factored forces: {forces}", forces=forces(1)),
        Text("In the same proportion, on the design interaction surface: {forces}", forces=forces(1 / (ratio or 1))),
    ]


def shear(state: LegState, factor: float, is_amplified: bool) -> list[Text]:
    leg, bars, area = state.leg, state.leg.horizontal, state.shear_area
    ratio, fy = (bars.ratio(leg.thickness), bars.steel.fy if bars.steel else state.fy) if bars else (0.0, state.fy)
    root = aci.shear_limit(1.0, state.fc) / 0.83
    alpha = aci.shear_strength(1.0, state.wall_height / leg.length, state.fc, 0, fy, state.least_axial_stress) / root
    demand = Text("V_u = {shear}", shear=amount(state.shear, "tonf"))
    if is_amplified:
        demand = Text(
            "V_e = min(Ω_v ω_v, 3) V_u = min({over:.3g} × {dynamic:.3g}, 3) × {shear} = {amplified}",
            over=state.overstrength,
            dynamic=state.dynamic_factor,
            **_given(shear=(state.shear, "tonf"), amplified=(state.capacity_shear, "tonf")),
        )
    return [
        demand,
        Text(
            "V_n = A_cv (α_c √f'c + ρ_t f_y) = {area} × ({alpha:.3g} × {root} + {ratio:.3g} × {fy}) = {strength}",
            alpha=alpha,
            ratio=ratio,
            strength=amount(area * (alpha * root + ratio * min(fy, aci.MAXIMUM_YIELD_STRESS)), "tonf"),
            **_given(area=(area, "m2"), root=(root, "mpa"), fy=(min(fy, aci.MAXIMUM_YIELD_STRESS), "mpa")),
        ),
        Text("V_n ≤ 0.83 √f'c A_cv = {limit}", limit=amount(state.shear_limit, "tonf")),
        _design_shear(factor, state.shear_strength),
    ]


def shear_across(width: float, depth: float, ratio: float, stress: float, strength: float) -> list[Text]:
    gaps = _given(width=(width, "m"), depth=(depth, "mm"), stress=(stress, "mpa"))
    return [
        Text("b = {width}, d = {depth}, ρ_w = {ratio:.3g}, N_u / A_g = {stress}", ratio=ratio, **gaps),
        Text("V_c = [0.66 λ_s ∛ρ_w √f'c + N_u / (6 A_g)] b d = {strength}", strength=amount(strength, "tonf")),
        _design_shear(aci.SHEAR_FACTOR, strength),
    ]


def _design_shear(factor: float, strength: float) -> Text:
    gaps = _given(strength=(strength, "tonf"), design=(factor * strength, "tonf"))
    return Text("φV_n = {factor:g} × {strength} = {design}", factor=factor, **gaps)


def sliding(demand: float, steel: float, load: float, strength: float, factor: float) -> list[Text]:
    gaps = _given(steel=(steel, "tonf"), load=(load, "tonf"), strength=(strength, "tonf"))
    return [
        Text("Shear on the joint: {shear}", shear=amount(demand, "tonf")),
        Text(
            "V_n = μ (A_vf f_y + P_u), with μ = 1, A_vf f_y = {steel} and P_u = {load}; within its cap, {strength}",
            **gaps,
        ),
        _design_shear(factor, strength),
    ]


def strain(state: LegState, end: End) -> list[Text]:
    curvature = ds60.curvature_demand(state.roof_displacement, state.height, state.leg.length)
    lengths = _given(roof=(state.roof_displacement, "cm"), height=(state.height, "m"), length=(state.leg.length, "m"))
    bent = amount(curvature, "per_m")
    return [
        Text("φ_u = 2 δ_u / (H_t l_w) = 2 × {roof} / ({height} × {length}) = {curvature}", curvature=bent, **lengths),
        Text(
            "ε_c = φ_u c = {curvature} × {depth} = {strain:.3g}",
            curvature=bent,
            depth=amount(end.neutral_axis, "m"),
            strain=curvature * end.neutral_axis,
        ),
    ]


def fibre_strain(demand: StrainDemand) -> list[Text]:
    asked = _given(curvature=(demand.curvature, "per_m"), load=(demand.axial_load, "tonf"))
    state = demand.state
    return [
        Text("φ_u = 2 δ_u / (H_t l_w) = {curvature}, under P_u = {load}", **asked),
        Text(
            "The fibre section gives way at {curvature}, with c = {depth} and ε_c = {strain:.3g}"
            if demand.past_the_end
            else "The fibre section at {curvature} has c = {depth} and ε_c = {strain:.3g}",
            curvature=amount(state.curvature, "per_m"),
            depth=amount(state.neutral_axis_depth, "m"),
            strain=state.concrete_strain,
        ),
    ]


def confined_length(state: LegState, end: End) -> list[Text]:
    depth, length = end.neutral_axis, state.leg.length
    gaps = _given(depth=(depth, "m"), length=(length, "m"), needed=(aci.boundary_length(depth, length), "m"))
    lines = [Text("c = {depth}, l_w = {length}: max(c − 0.1 l_w, c / 2) = {needed}", **gaps)]
    if state.in_hinge and depth > state.ds60_neutral_axis:
        lines.append(
            Text("c_c = c − l_w / (600 δ_u / h_w) = {needed}", needed=amount(depth - state.ds60_neutral_axis, "m"))
        )
    return [*lines, Text("At least the thickness, {thickness}", thickness=amount(state.leg.thickness, "m"))]


def drift_capacity(state: LegState, end: End, demand: float, capacity: float) -> list[Text]:
    gaps = _given(length=(state.leg.length, "m"), depth=(end.neutral_axis, "m"), width=(end.width, "m"))
    return [
        Text("1.5 δ_u / h_wcs = {drift}", drift=amount(demand, "pct")),
        Text(
            "l_w = {length}, c = {depth}, b = {width}, V_e = {shear}",
            shear=amount(state.capacity_shear, "tonf"),
            **gaps,
        ),
        Text(
            "δ_c / h_wcs = max([4 − l_w c / (50 b²) − V_e / (0.66 √f'c A_cv)] / 100, 0.015) = {drift}",
            drift=amount(capacity, "pct"),
        ),
    ]


def beam_moment(area: float, fy: float, depth: float, block: float, capacity: float) -> list[Text]:
    gaps = _given(area=(area, "cm2"), fy=(fy, "mpa"), depth=(depth, "cm"), block=(block, "cm"))
    return [
        Text(
            "φM_n = 0.9 A_s f_y (d − a / 2) = 0.9 × {area} × {fy} × ({depth} − {block} / 2) = {capacity}",
            capacity=amount(capacity, "tonf_m"),
            **gaps,
        )
    ]


def beam_shear(probable: float, span: float, gravity: float, factored: float, steel: float, cap: float) -> list[Text]:
    gaps = _given(moment=(probable, "tonf_m"), span=(span, "m"), gravity=(gravity, "tonf"), shear=(factored, "tonf"))
    return [
        Text("V_e = 2 M_pr / l_n + V_g = 2 × {moment} / {span} + {gravity}, and at least V_u = {shear}", **gaps),
        Text(
            "V_n = A_v f_y d / s = {steel}, and at most 0.66 √f'c b d = {cap}",
            **_given(steel=(steel, "tonf"), cap=(cap, "tonf")),
        ),
        _design_shear(aci.SHEAR_FACTOR, min(steel, cap)),
    ]


def without_diagonals(root: float, area: float, limit: float) -> list[Text]:
    gaps = _given(root=(root, "mpa"), area=(area, "m2"), limit=(limit, "tonf"))
    return [Text("With l_n / h under 2, V_u ≤ 0.33 √f'c A_cw = 0.33 × {root} × {area} = {limit}", **gaps)]


def diagonal_shear(area: float, fy: float, degrees: float, strength: float, cap: float, factor: float) -> list[Text]:
    gaps = _given(area=(area, "cm2"), fy=(fy, "mpa"), strength=(strength, "tonf"))
    return [
        Text("V_n = 2 A_vd f_y sin α = 2 × {area} × {fy} × sin {angle:.1f}° = {strength}", angle=degrees, **gaps),
        Text("V_n ≤ 0.83 √f'c A_cw = {limit}", limit=amount(cap, "tonf")),
        _design_shear(factor, min(strength, cap)),
    ]
