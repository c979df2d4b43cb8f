//! The columns of a stream.

use super::annotation::Annotation;

/// The columns that hold geometry, in the order in which they are written, and then the polar ones.
/// A column's *slot* is its index here.
pub(super) const GEOMETRY: [&str; 12] = [
    "x", "y", "z", "ix", "iy", "iz", "ox", "oy", "oz", "bulge", "r", "theta",
];

// Slots. Each of the first three starts a vector, whose y and z follow.
pub(super) const POINT: usize = 0;
pub(super) const ARRIVE: usize = 3;
pub(super) const LEAVE: usize = 6;
pub(super) const BULGE: usize = 9;
pub(super) const RADIUS: usize = 10;
pub(super) const THETA: usize = 11;

/// Whether a slot describes a span and not the point, so that its cell may be empty.
pub(super) fn describes_span(slot: usize) -> bool {
    (ARRIVE..=BULGE).contains(&slot)
}

/// Which columns a stream has beyond `path`, `x` and `y`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    pub(crate) z: bool,
    pub(crate) handles: bool,
    /// Without `iz` and `oz`, z is linear along each cubic.
    pub(crate) z_handles: bool,
    pub(crate) bulge: bool,
    /// The user's other columns, whose cells filters carry along.
    pub(crate) carried: Vec<String>,
    /// Those that the user has said are meant as they are, and that need no warning.
    pub(crate) confirmed: Vec<Annotation>,
}

impl Columns {
    /// These columns, for a stream of plain points.
    pub(crate) fn points(&self) -> Self {
        Self {
            z: self.z,
            carried: self.carried.clone(),
            confirmed: self.confirmed.clone(),
            ..Self::default()
        }
    }

    /// Adds the column of a slot, and those that go with it.
    pub(super) fn add_slot(&mut self, slot: usize) {
        let is_handle = (ARRIVE..BULGE).contains(&slot);
        let is_z = [POINT + 2, ARRIVE + 2, LEAVE + 2].contains(&slot);
        self.z |= is_z;
        self.handles |= is_handle;
        self.z_handles |= is_handle && is_z;
        self.bulge |= slot == BULGE;
    }

    /// The names of the geometry columns that the stream has.
    pub(super) fn geometry_names(&self) -> Vec<&'static str> {
        let mut slots = vec![POINT, POINT + 1];
        if self.z {
            slots.push(POINT + 2);
        }
        for handle in [ARRIVE, LEAVE] {
            if self.handles {
                slots.extend([handle, handle + 1]);
            }
            if self.z_handles {
                slots.push(handle + 2);
            }
        }
        if self.bulge {
            slots.push(BULGE);
        }
        slots.into_iter().map(|slot| GEOMETRY[slot]).collect()
    }

    /// The carried column of this name, in any letter case.
    pub(crate) fn named(&self, name: &str) -> Option<usize> {
        let name = name.to_lowercase();
        self.carried
            .iter()
            .position(|carried| carried.to_lowercase() == name)
    }

    pub(crate) fn find(&self, annotation: Annotation) -> Option<usize> {
        self.carried
            .iter()
            .position(|carried| annotation.is_named(carried))
    }

    /// The same, unless the user has said that the column is meant.
    pub(crate) fn find_unconfirmed(&self, annotation: Annotation) -> Option<usize> {
        self.find(annotation)
            .filter(|_| !self.confirmed.contains(&annotation))
    }

    /// The number of an annotation's column, which is added after the others if there is none.
    pub(crate) fn add(&mut self, annotation: Annotation) -> usize {
        self.find(annotation).unwrap_or_else(|| {
            self.carried.push(annotation.name().to_owned());
            self.carried.len() - 1
        })
    }

    /// Whether any column tells a fit of corners or directions.
    pub(crate) fn has_hints(&self) -> bool {
        let mut hints = Annotation::DIRECTIONS
            .into_iter()
            .chain([Annotation::Corner]);
        hints.any(|annotation| self.find(annotation).is_some())
    }

    /// What each carried column means to the filters, if anything.
    pub(super) fn annotations(&self) -> Vec<Option<Annotation>> {
        self.carried
            .iter()
            .map(|name| Annotation::of_column(name))
            .collect()
    }
}
