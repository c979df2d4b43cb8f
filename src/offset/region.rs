//! Level regions, each one outline with its islands, that can be offset inwards again and again.
//!
//! The outlines are reduced to walls, checked and nested once. Every ring is then offset from those
//! walls and not from the ring before, so no error adds up. Rings away from the walls need not be
//! exact, so a region with many short walls can be *roughened*: reduced once more, to far fewer.

use std::collections::BTreeMap;

use super::crossings::{self, Simplicity};
use super::group::Group;
use super::outcome::{Outcome, PartError};
use super::outline::{ARC_SHARE, Outline};
use super::part::Part;
use super::piece::{Chain, PieceIndex};
use super::settings::{Join, Relief, Side};
use super::stages::{self, ToolPath};
use super::wall::Hand;
use super::{layers, relief, select, uncut};
use crate::diagnostic::{Message, Remedy};
use crate::geometry::{Arc, Bounds, Path, Tolerance, contact, nesting};
use crate::parallel;

/// The share of the tolerance by which a move may be too near to a wall and still count as clear.
/// It is several of the coarsest snaps, and well within what is allowed for gouges.
const CLEARANCE_SHARE: f64 = 0.1;

/// An outline with the islands that lie directly within it.
///
/// All its rings run with the wall on their right.
pub(crate) struct Region<'a> {
    /// The number of the outline.
    pub(crate) part: usize,
    pub(crate) bounds: Bounds,
    /// The finest of the outlines' tolerances.
    pub(crate) tolerance: f64,
    /// The offset by the parts' own radius.
    pub(crate) wall_rings: Vec<Vec<Arc>>,
    /// The same rings, with their reliefs.
    pub(crate) relieved_rings: Vec<Vec<Arc>>,
    /// How far the walls of `outlines` may be from those in `walls`.
    pub(crate) roughness: f64,
    outlines: Vec<Outline<'a>>,
    hands: Vec<Hand>,
    simplicity: Simplicity,
    walls: PieceIndex,
}

/// The regions that closed paths bound, in the order of their outlines. All have one radius.
///
/// `outcome` gets the warnings, and the places that the tool cannot reach.
pub(crate) fn regions<'a>(
    parts: &'a [Part<'a>],
    relief: Option<Relief>,
    tolerance: Option<Tolerance>,
    outcome: &mut Outcome,
) -> Result<Vec<Region<'a>>, PartError> {
    let layers = layers::by_height(super::outlines(parts, Join::Round, tolerance)?);
    outcome.warnings.extend(layers::holes_off_level(&layers));

    let mut regions = Vec::new();
    for layer in layers {
        layer.iter().try_for_each(check_level)?;
        let mut group = Group::new(&layer, Side::Inside);
        let plain = stages::tool_path(&mut group, Join::Round, outcome)?;
        let relieved = match relief {
            Some(relief) => relief::relieved(&group, &plain, relief, &mut outcome.warnings)?,
            None => plain.chains.clone(),
        };
        uncut::find(&group, &stages::all_pieces(&relieved), outcome);
        regions.extend(split(layer, &plain, &relieved));
    }
    regions.sort_by_key(|region| region.part);
    Ok(regions)
}

fn check_level(outline: &Outline) -> Result<(), PartError> {
    if outline.bounds.max.z - outline.bounds.min.z <= outline.tolerance {
        return Ok(());
    }
    let cause = "this path is not level, so a pocket in it has no one floor";
    let message = Message::new(cause, Remedy::FlattenPaths);
    Err(PartError::new(outline.number, 0, message))
}

/// Deals the outlines of a layer, and the rings beside them, to their regions.
fn split<'a>(layer: Vec<Outline<'a>>, plain: &ToolPath, relieved: &[Chain]) -> Vec<Region<'a>> {
    let owners = owners(&layer);
    let mut members: BTreeMap<usize, (Vec<Outline>, Vec<Hand>)> = BTreeMap::new();
    for (outline, &hand) in layer.into_iter().zip(&plain.hands) {
        let (outlines, hands) = members.entry(owners[&outline.number]).or_default();
        outlines.push(outline);
        hands.push(hand);
    }

    let mut regions = BTreeMap::new();
    for (part, (outlines, hands)) in members {
        regions.insert(part, Region::new(part, outlines, hands, plain.simplicity));
    }
    for (chain, relieved) in plain.chains.iter().zip(relieved) {
        if let Some(region) = regions.get_mut(&owners[&chain.pieces[0].part]) {
            region.wall_rings.push(arcs(chain));
            region.relieved_rings.push(arcs(relieved));
        }
    }
    regions.into_values().collect()
}

/// For the number of each outline, that of its region's: its own, unless it is an island.
fn owners(layer: &[Outline]) -> BTreeMap<usize, usize> {
    let paths: Vec<&Path> = layer.iter().map(|outline| outline.part.path).collect();
    let containers = nesting::containers(&paths, |_, _| true);

    let mut owners = BTreeMap::new();
    for (outline, around) in layer.iter().zip(&containers) {
        let is_island = !around.len().is_multiple_of(2);
        let innermost = around.iter().max_by_key(|&&outer| containers[outer].len());
        let owner = match innermost {
            Some(&outer) if is_island => layer[outer].number,
            _ => outline.number,
        };
        owners.insert(outline.number, owner);
    }
    owners
}

fn arcs(chain: &Chain) -> Vec<Arc> {
    chain.pieces.iter().map(|piece| piece.arc).collect()
}

impl<'a> Region<'a> {
    fn new(
        part: usize,
        outlines: Vec<Outline<'a>>,
        hands: Vec<Hand>,
        simplicity: Simplicity,
    ) -> Self {
        let tolerances = outlines.iter().map(|outline| outline.tolerance);
        let walls = outlines.iter().flat_map(|outline| &outline.walls);
        Self {
            part,
            bounds: Bounds::around(outlines.iter().map(|outline| outline.bounds)),
            tolerance: tolerances.fold(f64::INFINITY, f64::min),
            wall_rings: Vec::new(),
            relieved_rings: Vec::new(),
            walls: PieceIndex::new(walls.map(|wall| wall.piece).collect()),
            roughness: 0.0,
            outlines,
            hands,
            simplicity,
        }
    }

    /// Takes walls that are off by up to `roughness` for the rings from now on, if that halves
    /// their number and makes none of them cross.
    pub(crate) fn roughen(&mut self, roughness: f64) {
        let Some(rough) = self.rough_outlines(roughness) else {
            return;
        };
        let count: usize = rough.iter().map(|outline| outline.walls.len()).sum();
        if 2 * count > self.walls.pieces.len() {
            return;
        }
        let checked = crossings::check(&Group::new(&rough, Side::Inside), &mut Vec::new());
        if matches!(checked, Ok(Simplicity::Simple)) {
            self.outlines = rough;
            self.roughness = roughness;
        }
    }

    fn rough_outlines(&self, roughness: f64) -> Option<Vec<Outline<'a>>> {
        let rough = parallel::map(&self.outlines, |fine| {
            // The fine walls may be off the other way.
            let tolerance = Tolerance::new(roughness / ARC_SHARE - fine.tolerance)?;
            let rough = Outline::new(fine.number, fine.part, Join::Round, Some(tolerance)).ok()?;
            Some(Outline {
                tolerance: fine.tolerance,
                ..rough
            })
        });
        rough.into_iter().collect()
    }

    /// The rings that are `distance` from the walls, or nearer by up to twice the roughness.
    pub(crate) fn rings(&self, distance: f64) -> Result<Vec<Vec<Arc>>, PartError> {
        let distance = distance - self.roughness;
        let outlines = self.outlines.iter();
        let outlines: Vec<Outline> = outlines.map(|old| with_radius(old, distance)).collect();
        let mut group = Group::new(&outlines, Side::Inside);

        let mut rings = Vec::new();
        for ring in stages::trimmed_rings(&mut group, &self.hands, self.simplicity)? {
            let chains = select::wanted_chains(&group, ring, self.simplicity);
            rings.extend(chains.iter().map(arcs));
        }
        Ok(rings)
    }

    /// Whether all of an arc is at least `distance` from the walls.
    pub(crate) fn is_clear(&self, arc: &Arc, distance: f64) -> bool {
        let least = distance - CLEARANCE_SHARE * self.tolerance;
        self.walls.near(arc, least).all(|(_, wall)| {
            let wall = &wall.arc;
            let is_far = arc.distance_in_plan(wall.start.truncate()) >= least + wall.length;
            is_far || contact::gap(arc, wall, CLEARANCE_SHARE * self.tolerance) >= least
        })
    }
}

/// The same walls, for a tool of another radius.
fn with_radius<'a>(outline: &Outline<'a>, radius: f64) -> Outline<'a> {
    let mut walls = outline.walls.clone();
    for wall in &mut walls {
        wall.piece.radii = [radius; 2];
    }
    Outline {
        least_radius: radius,
        largest_radius: radius,
        walls,
        ..*outline
    }
}
