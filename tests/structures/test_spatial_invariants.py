"""What must hold of any elastic spatial model: equilibrium, invariance, and refusals that name their place."""

import warnings
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.sparse.linalg import splu

from tests.structures.layouts import (
    CONCRETE,
    FLOOR_LOAD,
    HEIGHT,
    everything,
    model_of,
    moved,
    random_layout,
    rectangle,
    storeys,
    walls,
)
from wallkit.codes.nch433_ds61 import Site
from wallkit.errors import InputError, ValidityWarning
from wallkit.structures import spectral_analysis
from wallkit.structures.building.layout import Beam, Column, Layout, Load, PlacedLoad, Profile, Slab
from wallkit.structures.spatial.elastic import elements
from wallkit.structures.spatial.elastic.piers import find_piers
from wallkit.units import g, tonf

LINTEL = Profile(0.2, 0.5)


@pytest.fixture(scope="module")
def model():
    return model_of(everything())


@pytest.fixture(scope="module")
def walled():
    """With no column and no footing, its piers carry everything."""
    layout = everything()
    pieces = tuple(wall for wall in layout.walls if wall.name != "Uphill")
    return model_of(replace(layout, walls=pieces, columns=(), footings=()))


def storey_totals(model, forces, own_weight=None):
    """Of the piers, about the origin, in x and y: the shape is (storeys, 2 locations, 5, cases)."""
    totals = np.zeros((len(model.masses), 2, 5, forces.shape[-1]))
    for pier in find_piers(model.structure.mesh.panels):
        own, (x, y) = pier.resultants(forces, own_weight), pier.legs[0].direction
        to_plan = np.eye(5)
        to_plan[1:3, 1:3] = to_plan[3:, 3:] = [[x, -y], [y, x]]
        to_plan[3:, 0] = pier.centroid
        totals[pier.storey] += to_plan @ own
    return totals


def assert_piers_carry_a_push(model):
    loads = np.random.default_rng(0).uniform(0.5, 1.5, model.masses.shape) * 1e5
    totals = storey_totals(model, model.structure.forces(model.displacements(loads)[None]).panels)[..., 0]
    levels = model.building.layout.levels
    for storey, at_ends in enumerate(totals):
        above = loads[storey:, :2]
        for found, level in zip(at_ends, levels[storey:], strict=False):
            expected = [0, *above.sum(axis=0), *(model.floor_levels[storey:] - level) @ above]
            assert found == pytest.approx(expected, abs=1e-4 * above.sum() * levels[-1])


def test_piers_carry_the_storey_shears_and_the_overturning_moments(walled):
    assert_piers_carry_a_push(walled)


def test_piers_carry_the_weight_where_it_lies(walled):
    layout = walled.building.layout
    # Each weight's storey, whether it is on that storey's top, its dead and live load, and its centre.
    lumps = [(p.storey, 1, *p.load[:2], *np.mean([p.start, p.end], axis=0)) for p in layout.loads]
    for wall in layout.walls:
        weight = 25e3 * wall.length * wall.thickness * layout.storeys[wall.storey].height
        lumps.append((wall.storey, 0, weight, 0, *np.mean([wall.start, wall.end], axis=0)))
    for beam in layout.beams:
        weight = 25e3 * beam.length * beam.profile.width * beam.profile.depth
        lumps.append((beam.storey, 1, weight, 0, *np.mean([beam.start, beam.end], axis=0)))
    for slab in layout.slabs:
        area, centre = slab.polygon.area, slab.polygon.centroid
        lumps.append((slab.storey, 1, area * (2e3 + 25e3 * 0.15), area * 3e3, centre.x, centre.y))
    lumps = np.array(lumps)
    totals = storey_totals(walled, walled.structure.gravity.panels, np.array([1.0, 0.0]))
    for storey, location in np.ndindex(totals.shape[:2]):
        above = lumps[2 * lumps[:, 0] + lumps[:, 1] >= 2 * storey + location]
        expected = [above[:, 2:4].sum(axis=0), [0, 0], [0, 0], *above[:, 4:].T @ above[:, 2:4]]
        assert totals[storey, location] == pytest.approx(np.array(expected), rel=1e-5, abs=1.0)


def test_the_pier_table_of_a_lone_wall_has_the_storey_forces():
    model = model_of(Layout(storeys(4), walls("W", [(0, 0), (4, 0)], range(4))))
    response = spectral_analysis(model, "x", Site(3, "C"), accidental_torsion=False)
    table = response.pier_table().xs("bottom", level="location")
    assert table["shear_tonf"].to_numpy() * tonf == pytest.approx(response.storey_shears)
    assert table["moment_tonf_m"].to_numpy() * tonf == pytest.approx(response.storey_moments)


def test_a_floors_mass_is_that_of_its_slab_and_half_its_walls():
    slab = Slab(0, rectangle(0, 0, 8, 6), 0.2, CONCRETE, Load(1e3, 4e3, 2e3))
    model = model_of(Layout(storeys(1), walls("W", [(2, 0), (2, 6)], [0]), slabs=(slab,)))
    floor, wall = 48 * 7e3 / g, 6 * 0.2 * HEIGHT / 2 * 25e3 / g
    polar = floor * 100 / 12 + wall * 36 / 12 + floor * wall / (floor + wall) * 2**2
    assert model.masses[0] == pytest.approx([floor + wall, floor + wall, polar])
    assert model.mass_centres[0] == pytest.approx([(4 * floor + 2 * wall) / (floor + wall), 3])


def test_mass_shares_sum_to_one_though_the_centres_differ(model):
    assert np.ptp(model.mass_centres[:, 0]) > 1
    assert model.mass_shares.sum(axis=0) == pytest.approx([1, 1, 1])


def test_a_symmetric_building_does_not_twist():
    lines = [[(x, y), (x, 2 * y), (2 * x, 2 * y)] for x in (-2.7, 2.7) for y in (-2, 2)]
    pieces = tuple(piece for line in lines for piece in walls("L", line, range(5)))
    slabs = tuple(Slab(n, rectangle(-6, -4, 6, 4), 0.15, CONCRETE, FLOOR_LOAD) for n in range(5))
    model = model_of(Layout(storeys(5), pieces, slabs=slabs))
    assert np.sort(model.mass_shares)[:, :2] == pytest.approx(0, abs=1e-4)
    loads = [
        pier.resultants(model.structure.gravity.panels)[0, 0, 0] for pier in find_piers(model.structure.mesh.panels)
    ]
    assert loads[:4] == pytest.approx([loads[0]] * 4, 0.002)


@pytest.mark.parametrize(("degrees", "shift"), [(0, (350_000.0, 6_300_000.0)), (180, (0, 0)), (37, (-20, 11))])
def test_turning_and_shifting_change_no_period(model, degrees, shift):
    # The slab's lattice does not turn with the plan, so its triangles differ.
    tolerance = 0.01 if degrees % 180 else 0.001
    assert model_of(moved(everything(), degrees, shift)).periods == pytest.approx(model.periods, tolerance)


def test_the_order_and_the_sense_of_members_change_no_period(model):
    layout = everything()
    pieces = tuple(replace(wall, start=wall.end, end=wall.start) for wall in layout.walls[::-1])
    beams = tuple(
        replace(beam, start=beam.end, end=beam.start, pinned=beam.pinned[::-1]) for beam in layout.beams[::-1]
    )
    slabs = tuple(replace(slab, outline=slab.outline[::-1]) for slab in layout.slabs[::-1])
    other = replace(layout, walls=pieces, beams=beams, slabs=slabs, columns=layout.columns[::-1])
    assert model_of(other).periods == pytest.approx(model.periods, 0.001)


def test_the_condensation_is_that_of_superlu(model):
    matrix, kept = model.structure.matrix.tocsc(), model.masses.size
    coupling = matrix[:-kept, -kept:].toarray()
    expected = matrix[-kept:, -kept:].toarray() - coupling.T @ splu(matrix[:-kept, :-kept]).solve(coupling)
    assert model.stiffness == pytest.approx(expected, abs=1e-9 * expected.max())


def test_stiffer_ties_move_no_period(model, monkeypatch):
    monkeypatch.setattr(elements, "TIE", 10 * elements.TIE)
    assert model_of(everything()).periods == pytest.approx(model.periods, 0.001)


@pytest.mark.parametrize(
    ("kind", "member", "words"),
    [
        ("slabs", Slab(2, rectangle(20, 0, 24, 4), 0.15, CONCRETE), r"hang loose.*storey 3, x = 2[0-4]"),
        ("walls", *walls("Afloat", [(20, 0), (28, 0)], [2]), r"hang loose.*storey [23], x = 2[08]"),
        ("beams", Beam("B", 1, (12, 8), (15, 8), LINTEL, CONCRETE, (True, False)), r"mechanism.*storey 2, x = 1[2-5]"),
        ("columns", Column("C", 1, (20, 3), Profile(1, 1), CONCRETE), r"hang loose.*x = 20.00 m, y = 3.00"),
    ],
)
def test_loose_parts_and_mechanisms_are_refused_by_their_place(kind, member, words):
    layout = everything()
    with pytest.raises(InputError, match=words):
        model_of(replace(layout, **{kind: (*getattr(layout, kind), member)}))


@pytest.mark.parametrize("y", [1.8, 2.0])
def test_a_slab_on_one_pin_is_refused_even_if_it_balances(y):
    layout, prop = everything(), Column("C", 0, (22, y), LINTEL, CONCRETE, pinned=(False, True))
    slabs = (*layout.slabs, Slab(0, rectangle(20, 0, 24, 4), 0.15, CONCRETE))
    with pytest.raises(InputError, match=r"mechanism.*storey 1, x = 2[0-4]"):
        model_of(replace(layout, columns=(*layout.columns, prop), slabs=slabs))


def test_a_storey_on_pinned_columns_is_refused_by_its_name():
    props = tuple(Column("C", 1, at, LINTEL, CONCRETE, pinned=(True, True)) for at in rectangle(0, 0, 4, 4))
    outline = rectangle(0, 0, 4, 4)
    with pytest.raises(InputError, match=r"mechanism: storey 2 "):
        model_of(Layout(storeys(3), walls("Box", [*outline, outline[0]], [0, 2]), columns=props))


def test_a_light_loose_part_is_left_out_and_said():
    layout = everything()
    with pytest.warns(ValidityWarning, match=r"storey 2, x = 20.00 m, y = 3.00"):
        model = model_of(replace(layout, loads=(*layout.loads, PlacedLoad(1, (20, 3), (20, 3), Load(1e3)))))
    assert model.structure.simplifications[0].share == pytest.approx(1e3 / model.structure.weights.dead)


def assert_sound(model):
    layout = model.building.layout
    assert np.isfinite(model.periods).all()
    assert model.mass_shares.sum(axis=0) == pytest.approx([1, 1, 1])
    assert_piers_carry_a_push(model)
    dead = storey_totals(model, model.structure.gravity.panels, np.array([1.0, 0.0]))[0, 0, 0, 0]
    weights = [25e3 * wall.length * wall.thickness * HEIGHT for wall in layout.walls]
    weights += [25e3 * beam.length * beam.profile.width * beam.profile.depth for beam in layout.beams]
    weights += [(2e3 + 25e3 * slab.thickness) * shapely.area(slab.polygon) for slab in layout.slabs]
    left_out = sum(note.share for note in model.structure.simplifications)
    assert dead == pytest.approx(sum(weights) * (1 - left_out), 1e-5)


def test_random_layouts_are_in_equilibrium_or_refused():
    refusals = []
    for seed in range(20):
        try:
            with warnings.catch_warnings(action="ignore", category=ValidityWarning):
                model = model_of(random_layout(seed))
        except InputError as error:
            refusals.append(str(error))
        else:
            assert_sound(model)
    assert len(refusals) < 7
    assert all("storey" in refusal for refusal in refusals)
