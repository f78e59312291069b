"""What Escobar (2008) concludes, tested on the recomputed facade."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from wallkit.errors import require_choice
from wallkit.quantities import amount
from wallkit.structures import CoupledPushover
from wallkit.studies.claim import Claim
from wallkit.studies.escobar2008.facade import (
    FIRST_HINGE,
    HEIGHT,
    PUBLICATION,
    WIDTH,
    Comparison,
    Facade,
    published_displacement,
    published_point,
)
from wallkit.studies.escobar2008.tables import steel_table
from wallkit.text import Text, joined
from wallkit.units import cm, tonf

SAME_POINT, SAME_CURVE, ABOUT = 0.01, 0.05, 0.1
CONCRETE_WEIGHT = 2.5 * tonf
UNFITTED_LENGTHS = (5.0, 10.0)
CALIBRATED = ("wall_length", "weight")
# A fitted input, the change to it, and the facade so changed.
Trial = tuple[Text, Text, Facade]
NOT_REACHED = Text("The push ends too soon to test it. Raise roof_displacement_cm.")
NO_POINT = Text("Capacity and demand do not meet within the push.")


def thesis_claims(results: Comparison, calibrated: Collection[str] = CALIBRATED) -> list[Claim]:
    """The thesis's conclusions. Each is tested again with other values of the inputs that were `calibrated`.

    Those are `wall_length` and `weight`. A load at the roof is an inferred reading, and is changed in the same way.
    """
    for name in calibrated:
        require_choice("calibrated", name, CALIBRATED)
    facade = results.facade
    stages = [
        [(fitted, change, replace(results, facade=other)) for fitted, change, other in stage]
        for stage in (_singly(facade, calibrated), _together(facade, calibrated))
    ]
    found = []
    for test in (_same_point, _safe, _half_the_steel, _same_curves, _diagonal_lasts, _from_the_base, _fixity_delays):
        claim = test(results)
        # The trials that turn its verdict say what it rests on, or why it fails.
        turned: list[tuple[Text, Text]] = []
        for trials in stages:
            turned = turned or [(name, change) for name, change, other in trials if bool(test(other).met) != claim.met]
        changes = joined("; ", (change for _, change in turned))
        if turned and claim.met:
            note = joined(" ", [claim.note, Text("It is not borne out with: {changes}.", changes=changes)])
            claim = replace(claim, fitted=joined("; ", dict.fromkeys(fitted for fitted, _ in turned)), note=note)
        elif turned and claim.met is False:
            claim = replace(claim, cause=Text("It holds with: {changes}.", changes=changes))
        found.append(claim)
    return found


def _unfitted(facade: Facade, name: str) -> Iterator[Trial]:
    """With values of that input that owe nothing to the published results."""
    if name == "wall_length":
        for length in UNFITTED_LENGTHS:
            change = Text("walls {length:g} m long", length=length)
            yield Text("the walls' length"), change, replace(facade, wall_length=length)
    else:
        own = 2 * facade.wall_length * WIDTH * HEIGHT * CONCRETE_WEIGHT
        yield Text("the facade's weight"), Text("the walls' own weight"), replace(facade, weight=own)
        yield Text("the facade's weight"), Text("three times the walls' own weight"), replace(facade, weight=3 * own)


def _singly(facade: Facade, calibrated: Collection[str]) -> Iterator[Trial]:
    for name in calibrated:
        yield from _unfitted(facade, name)
    if facade.pattern == "roof":
        yield Text("the load at the roof"), Text("a uniform load"), replace(facade, pattern="uniform")


def _together(facade: Facade, calibrated: Collection[str]) -> Iterator[Trial]:
    if set(calibrated) == set(CALIBRATED):
        for length, first, longer in _unfitted(facade, "wall_length"):
            for weight, second, both in _unfitted(longer, "weight"):
                yield joined("; ", [length, weight]), joined(", ", [first, second]), both


def _same_point(results: Comparison) -> Claim:
    statement = Text("In the design earthquake the rhomboidal beams do as well as the diagonal ones.")
    shear, displacement = published_point()
    published = Text(
        "Both performance points are at {at:g} cm and {shear:.0f} (section 4.8).",
        at=displacement / cm,
        shear=amount(shear, "tonf"),
    )
    points = {name: (point.roof_displacement, point.base_shear) for name, point in results.points.items()}
    (at, force), (other_at, other_force) = points["diagonal"], points["rhomboidal"]
    if at is None or force is None or other_at is None or other_force is None:
        gave_way = at is not None and results.pushes["rhomboidal"].first("C") is not None
        return Claim(statement, published, NO_POINT, False if gave_way else None, note="" if gave_way else NOT_REACHED)
    computed = Text(
        "Diagonal: {at:.2f} cm and {shear:.1f}. Rhomboidal: {other_at:.2f} cm and {other_shear:.1f}.",
        at=at / cm,
        shear=amount(force, "tonf"),
        other_at=other_at / cm,
        other_shear=amount(other_force, "tonf"),
    )
    # How many of IO, LS, C and E the worst beam has passed.
    damage, other_damage = (
        (results.pushes[layout].onsets[:, 1:] <= reach).any(axis=0).sum()
        for layout, reach in (("diagonal", at), ("rhomboidal", other_at))
    )
    shortfalls = {
        Text("The rhomboidal design moves further."): other_at > (1 + SAME_POINT) * at,
        Text("The rhomboidal design carries less shear."): other_force < (1 - SAME_POINT) * force,
        Text("A rhomboidal beam passes a damage limit that no diagonal one does."): other_damage > damage,
    }
    causes = [cause for cause, found in shortfalls.items() if found]
    note = Text(
        "The rhomboidal design may move at most {limit:.0%} further and carry at most {limit:.0%} less, and its worst "
        "beam may pass no further damage limit, from IO on.",
        limit=SAME_POINT,
    )
    return Claim(statement, published, computed, not causes, cause=joined(" ", causes), note=note)


def _safe(results: Comparison) -> Claim:
    statement = Text("Both designs stay near their linear range in that earthquake.")
    published = Text("The performance point lies in that range, or near it (section 4.8 and chapter 5).")
    secants, damaged = [], 0
    for layout, point in results.points.items():
        push = results.pushes[layout]
        if point.roof_displacement is None or point.base_shear is None:
            gave_way = push.first("C") is not None
            note = "" if gave_way else NOT_REACHED
            return Claim(statement, published, NO_POINT, False if gave_way else None, note=note)
        secants.append(point.base_shear / point.roof_displacement * push.roof_displacement[1] / push.base_shear[1])
        damaged = max(damaged, int((push.onsets[:, 1] <= point.roof_displacement).sum()))
    computed = Text(
        "The secant stiffness there is {share:.0%} of the initial one, with {count} beams past IO.",
        share=min(secants),
        count=damaged,
    )
    note = Text(
        "Near means a secant within {limit:.0%} and no beam past IO. The walls' own strength is not checked.",
        limit=ABOUT,
    )
    return Claim(statement, published, computed, bool(min(secants) >= 1 - ABOUT and not damaged), note=note)


def _half_the_steel(results: Comparison) -> Claim:
    facade, beam = results.facade, results.facade.beam
    ratio = beam.shear_per_area("diagonal") / beam.shear_per_area("rhomboidal")
    printed = float(PUBLICATION.table("text-3.4")["area_ratio"].iloc[0])
    weights = {
        "thesis": Text("{weight:.2f} with the thesis's bars", weight=_weight_ratio(facade)),
        "designed": Text("{weight:.2f} with designed bars", weight=_weight_ratio(replace(facade, bars="designed"))),
    }
    return Claim(
        Text("Rhomboidal bars need about half the area of diagonal ones for the same shear."),
        Text("A ratio of about {ratio:g} (section 3.4).", ratio=printed),
        Text(
            "The ratio is {ratio:.2f}. By the weight of all the beams' steel it is {weights}.",
            ratio=ratio,
            weights=joined("; ", (weights[bars] for bars in dict.fromkeys([facade.bars, "designed"]))),
        ),
        abs(ratio / printed - 1) <= ABOUT,
        note=Text("The ratio of areas must be within {limit:.0%} of the published one.", limit=ABOUT),
    )


def _same_curves(results: Comparison) -> Claim:
    statement = Text("The two capacity curves are practically the same at low and moderate displacements.")
    end = published_displacement("the curves start to fall")
    published = Text("They agree up to {end:g} cm (section 4.8).", end=end / cm)
    if results.roof_displacement < end:
        return Claim(statement, published, "", None, note=NOT_REACHED)
    diagonal, rhomboidal = _shears(results, end / 400, end)
    gap = float(np.max(np.abs(rhomboidal - diagonal) / np.maximum(np.maximum(diagonal, rhomboidal), 1.0)))
    computed = Text("Up to {end:g} cm they differ by at most {gap:.1%}.", end=end / cm, gap=gap)
    note = Text("Their base shears must agree within {limit:.0%}.", limit=SAME_CURVE)
    return Claim(statement, published, computed, gap <= SAME_CURVE, note=note)


def _diagonal_lasts(results: Comparison) -> Claim:
    statement = Text("At extreme displacements the diagonal beams are the better ones.")
    published = Text(
        "Point C comes at {rhomboidal:g} cm with rhomboidal bars, and at {diagonal:g} cm with diagonal (section 4.7).",
        rhomboidal=published_displacement("first beam at C, rhomboidal") / cm,
        diagonal=published_displacement("first beam at C, diagonal") / cm,
    )
    drops = {layout: _first(push, "C") for layout, push in results.pushes.items()}
    if math.isinf(min(drops.values())):
        return Claim(statement, published, "", None, note=NOT_REACHED)
    diagonal, rhomboidal = (each.mean() for each in _shears(results, min(drops.values()), results.roof_displacement))
    computed = Text(
        "Point C: {rhomboidal} with rhomboidal bars, and {diagonal} with diagonal. From the earlier of the two, their "
        "mean base shears are {weaker:.0f} and {stronger:.0f}.",
        rhomboidal=_at(drops["rhomboidal"]),
        diagonal=_at(drops["diagonal"]),
        weaker=amount(rhomboidal, "tonf"),
        stronger=amount(diagonal, "tonf"),
    )
    note = Text("The rhomboidal design must reach C first, and carry less on average from there to the push's end.")
    met = drops["rhomboidal"] < drops["diagonal"] and rhomboidal < diagonal
    return Claim(statement, published, computed, bool(met), note=note)


def _from_the_base(results: Comparison) -> Claim:
    statement = Text("On pinned bases, the beams yield from the base upwards.")
    published = Text("The hinges start at the lowest beams, and climb gradually (section 4.7).")
    if results.facade.base != "pinned":
        return Claim(statement, published, "", None, note=Text("It needs base to be pinned."))
    starts = np.array(
        [[third.min() for third in np.array_split(push.onsets[:, 0], 3)] for push in results.pushes.values()]
    )
    if (np.isfinite(starts).sum(axis=1) < 2).any():
        return Claim(statement, published, "", None, note=NOT_REACHED)
    low, middle, top = map(_at, starts[0])
    computed = Text(
        "With diagonal bars, the first hinge of each third of the height: lowest, {low}; middle, {middle}; top, {top}.",
        low=low,
        middle=middle,
        top=top,
    )
    note = Text("In both designs, each third must start to yield after the one below it.")
    return Claim(statement, published, computed, bool((starts[:, :-1] < starts[:, 1:]).all()), note=note)


def _fixity_delays(results: Comparison) -> Claim:
    statement = Text("Fixing the walls' bases delays the first hinge, and in general the damage that follows.")
    hinge = published_displacement(FIRST_HINGE)
    published = Text("The first hinge waits until {at:g} cm, and the rest come later too (section 4.7).", at=hinge / cm)
    if results.facade.base != "pinned":
        note = Text("It compares the push with one on fixed bases, so it needs base to be pinned.")
        return Claim(statement, published, "", None, note=note)
    pinned, fixed = (np.array([push.onsets for push in pushes.values()]) for pushes in (results.pushes, results.fixed))
    reached = np.isfinite(np.minimum(pinned, fixed))
    if not reached.any(axis=(1, 2)).all():
        return Claim(statement, published, "", None, note=NOT_REACHED)
    later = (fixed > pinned).sum(axis=(1, 2)) / reached.sum(axis=(1, 2))
    computed = Text(
        "The diagonal design's first hinge goes from {pinned} to {fixed}. The share of all hinge events that come "
        "later is {diagonal:.0%} with diagonal bars, and {rhomboidal:.0%} with rhomboidal.",
        pinned=_at(pinned[0].min()),
        fixed=_at(fixed[0].min()),
        diagonal=later[0],
        rhomboidal=later[1],
    )
    note = Text(
        "An event is a beam passing B, IO, LS, C or E. In both designs, the first one and most others must be later."
    )
    moves_up = (fixed[:, 0, 0] > pinned[:, 0, 0]).all() and (fixed[:, -1, 0] < pinned[:, -1, 0]).all()
    met = (fixed.min(axis=(1, 2)) > pinned.min(axis=(1, 2))).all() and (later > 0.5).all()
    cause = Text(
        "Fixing the bases spares the lower beams, but the upper storeys must then drift more for the same roof "
        "displacement, so their beams are damaged sooner."
    )
    return Claim(statement, published, computed, bool(met), cause=cause if moves_up else "", note=note)


def _weight_ratio(facade: Facade) -> float:
    steel = steel_table(facade).sum()
    return float(steel["rhomboidal"] / steel["diagonal"])


def _first(push: CoupledPushover, state: str) -> float:
    return (push.first(state) or [math.inf])[0]


def _at(displacement: float) -> Text:
    return Text("{at:.1f} cm", at=displacement / cm) if math.isfinite(displacement) else Text("not reached")


def _shears(results: Comparison, start: float, end: float) -> list[np.ndarray]:
    """Of the diagonal design and then the rhomboidal, at the same displacements."""
    places = np.linspace(start, end, 400)
    return [np.interp(places, push.roof_displacement, push.base_shear) for push in results.pushes.values()]
