//! A loft as a boundary representation: a face on each patch, which shares its edges and vertices
//! with its neighbours. Flat caps make a closed one a solid.

use rustc_hash::FxHashMap;

use super::file::File;
use super::syntax::{Id, Knots, list, logical};
use crate::formats::Unit;
use crate::geometry::{DVec3, Topology};
use crate::loft::net::Patch;

/// `bands` are as [`patches`](crate::loft::net::patches) gives them.
pub(crate) fn write_surface(bands: &[Vec<Patch>], topology: Topology, unit: Unit) -> String {
    let mut shell = Shell {
        file: File::new(),
        points: FxHashMap::default(),
        vertices: FxHashMap::default(),
        edges: FxHashMap::default(),
        faces: Vec::new(),
    };
    for patch in bands.iter().flatten() {
        shell.add_patch(patch);
    }
    if topology == Topology::Closed {
        shell.add_cap(&bands[0], End::Lower);
        shell.add_cap(&bands[bands.len() - 1], End::Upper);
    }

    let faces = list(&shell.faces);
    let mut file = shell.file;
    if topology == Topology::Closed {
        let shell = file.add(format!("CLOSED_SHELL('',{faces})"));
        let solid = file.add(format!("MANIFOLD_SOLID_BREP('',{shell})"));
        file.finish("ADVANCED_BREP_SHAPE_REPRESENTATION", solid, unit)
    } else {
        let shell = file.add(format!("OPEN_SHELL('',{faces})"));
        let model = file.add(format!("SHELL_BASED_SURFACE_MODEL('',({shell}))"));
        file.finish("MANIFOLD_SURFACE_SHAPE_REPRESENTATION", model, unit)
    }
}

/// Each point, vertex and edge is written once, and found again by where it is.
struct Shell {
    file: File,
    /// By the bits of their coordinates.
    points: FxHashMap<[u64; 3], Id>,
    /// By their points.
    vertices: FxHashMap<Id, Id>,
    /// By their control points.
    edges: FxHashMap<Vec<Id>, Id>,
    faces: Vec<Id>,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Lower = 0,
    Upper = 1,
}

/// How a face's boundary runs along an edge.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Forward,
    Backward,
}

impl Shell {
    fn points(&mut self, points: &[DVec3]) -> Vec<Id> {
        let mut ids = Vec::new();
        for &point in points {
            // Adding zero turns −0 into 0.
            let entry = self
                .points
                .entry((point + 0.0).to_array().map(f64::to_bits));
            ids.push(*entry.or_insert_with(|| self.file.point(point)));
        }
        ids
    }

    fn vertex(&mut self, point: Id) -> Id {
        let entry = self.vertices.entry(point);
        *entry.or_insert_with(|| self.file.add(format!("VERTEX_POINT('',{point})")))
    }

    /// One side of a face. There is none where the face comes to a point.
    fn side(&mut self, control_points: &[DVec3], knots: Knots, way: Way) -> Option<Id> {
        let points = self.points(control_points);
        if points.iter().all(|&point| point == points[0]) {
            return None;
        }
        let edge = match self.edges.get(&points) {
            Some(&edge) => edge,
            None => self.new_edge(points, knots),
        };
        let sense = logical(way == Way::Forward);
        Some(
            self.file
                .add(format!("ORIENTED_EDGE('',*,*,{edge},{sense})")),
        )
    }

    fn new_edge(&mut self, points: Vec<Id>, knots: Knots) -> Id {
        let [start, end] = [points[0], points[points.len() - 1]].map(|point| self.vertex(point));
        let curve = self.file.cubic_spline(&points, knots);
        let edge = self
            .file
            .add(format!("EDGE_CURVE('',{start},{end},{curve},.T.)"));
        self.edges.insert(points, edge);
        edge
    }

    /// Its `sides` run counter-clockwise, seen from where the surface's normal points.
    fn add_face(&mut self, surface: Id, sides: &[Id]) {
        let file = &mut self.file;
        let ring = file.add(format!("EDGE_LOOP('',{})", list(sides)));
        let bound = file.add(format!("FACE_OUTER_BOUND('',{ring},.T.)"));
        let face = file.add(format!("ADVANCED_FACE('',({bound}),{surface},.T.)"));
        self.faces.push(face);
    }

    fn add_patch(&mut self, patch: &Patch) {
        let [u, v] = knots(patch);
        let columns = patch.columns.iter().map(|column| list(self.points(column)));
        let net = columns.collect::<Vec<String>>().join(",\n");
        let surface = self.file.add(format!(
            "B_SPLINE_SURFACE_WITH_KNOTS('',3,3,\n({net}),\n.UNSPECIFIED.,.F.,.F.,.U.,\n{},\n{},\n\
             {},\n{},.UNSPECIFIED.)",
            u.multiplicities(),
            v.multiplicities(),
            u.list(),
            v.list()
        ));

        let [lower, upper] = patch.rims();
        let sides = [
            self.side(&lower, u, Way::Forward),
            self.side(&patch.columns[patch.columns.len() - 1], v, Way::Forward),
            self.side(&upper, u, Way::Backward),
            self.side(&patch.columns[0], v, Way::Backward),
        ];
        let sides: Vec<Id> = sides.into_iter().flatten().collect();
        self.add_face(surface, &sides);
    }

    /// A tip has no cap.
    fn add_cap(&mut self, band: &[Patch], end: End) {
        let (way, outward) = match end {
            End::Lower => (Way::Backward, DVec3::NEG_Z),
            End::Upper => (Way::Forward, DVec3::Z),
        };
        let mut sides = Vec::new();
        for patch in band {
            let [u, _] = knots(patch);
            sides.extend(self.side(&patch.rims()[end as usize], u, way));
        }
        if sides.is_empty() {
            return;
        }
        if way == Way::Backward {
            sides.reverse();
        }
        let origin = band[0].rims()[end as usize][0];
        let frame = self.file.placement(origin, outward, DVec3::X);
        let plane = self.file.add(format!("PLANE('',{frame})"));
        self.add_face(plane, &sides);
    }
}

/// Those along `u`, and those along `v`.
fn knots(patch: &Patch) -> [Knots<'_>; 2] {
    [(&patch.u_knots, 1), (&patch.v_knots, 2)].map(|(values, inner_multiplicity)| Knots {
        values,
        inner_multiplicity,
    })
}
