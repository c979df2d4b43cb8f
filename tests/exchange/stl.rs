use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use glam::{DVec3, dvec3};

use crate::common::{Table, assert_all_near, assert_near, fails, ok, oracle, quiet, rows, warns};
use crate::{sections, summary, survives_damage};

type Triangle = [DVec3; 3];

fn binary(mesh: &[Triangle]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid, as many binary titles start").into_bytes();
    bytes.extend((mesh.len() as u32).to_le_bytes());
    for corners in mesh {
        let values = [DVec3::ZERO]
            .into_iter()
            .chain(*corners)
            .flat_map(|vector| vector.to_array());
        bytes.extend(
            values
                .flat_map(|value| (value as f32).to_le_bytes())
                .chain([0, 0]),
        );
    }
    bytes
}

fn ascii(mesh: &[Triangle]) -> String {
    let facet = |corners: &Triangle| {
        let corners = corners
            .map(|corner| format!("  vertex {:e} {} {}\r\n", corner.x, corner.y, corner.z))
            .concat();
        format!("facet normal 0 0 0\r\n outer loop\r\n{corners} endloop\r\nENDFACET\r\n")
    };
    format!(
        "solid part\r\n{}endsolid part\r\n",
        mesh.iter().map(facet).collect::<String>()
    )
}

/// The four upright walls of a square box.
fn walls(x: f64, y: f64, side: f64, low: f64, high: f64) -> Vec<Triangle> {
    let corners = [(0.0, 0.0), (side, 0.0), (side, side), (0.0, side)];
    let at = |corner: usize, z: f64| dvec3(x + corners[corner % 4].0, y + corners[corner % 4].1, z);
    let wall = |i: usize| {
        [
            [at(i, low), at(i + 1, low), at(i + 1, high)],
            [at(i, low), at(i + 1, high), at(i, high)],
        ]
    };
    (0..4).flat_map(wall).collect()
}

fn octahedron() -> Vec<Triangle> {
    let belt = [DVec3::X, DVec3::Y, -DVec3::X, -DVec3::Y, DVec3::X];
    belt.windows(2)
        .flat_map(|side| [[side[0], side[1], DVec3::Z], [side[1], side[0], -DVec3::Z]])
        .collect()
}

fn areas(stream: &str) -> Vec<f64> {
    oracle::sample(stream, 1).iter().map(oracle::area).collect()
}

#[test]
fn planes_through_vertices_give_one_loop_and_tips_none() {
    let stream = warns(
        "curve-import --slice 0.5",
        binary(&octahedron()),
        "z = -1 is cut off",
    );
    assert_eq!(areas(&stream), [0.5, 2.0, 0.5]);
    assert!(
        stream.contains(&rows("2,1,0,0 2,0,1,0 2,-1,0,0 2,0,-1,0 2,1,0,0")),
        "{stream}"
    );
    assert_eq!(ok("curve-import --slice 0.5", ascii(&octahedron())), stream);
    assert_eq!(
        areas(&ok(
            "curve-import --slice 1 --through 10.25",
            binary(&octahedron())
        )),
        [0.125, 1.125]
    );
}

#[test]
fn both_rims_are_sections_though_single_precision_moves_them() {
    let stream = quiet(
        "curve-import --slice 0.1",
        binary(&walls(0.0, 0.0, 2.0, 0.1, 0.7)),
    );
    assert_all_near(&areas(&stream), &[4.0; 7], 1e-12);
}

#[test]
fn holes_run_clockwise_and_only_the_outermost_can_be_kept() {
    let mut mesh = [
        walls(1.0, 1.0, 2.0, 0.0, 1.0),
        walls(0.0, 0.0, 5.0, 0.0, 1.0),
        walls(9.0, 0.0, 1.0, 0.0, 1.0),
    ]
    .concat();
    // Some faces are the wrong way round, and some are there twice.
    mesh.iter_mut()
        .step_by(3)
        .for_each(|corners| corners.swap(0, 1));
    mesh.extend_from_within(2..11);
    let script = "curve-import --slice 5 --through 0.5";
    assert_eq!(areas(&quiet(script, binary(&mesh))), [25.0, -4.0, 1.0]);
    assert_eq!(
        areas(&quiet(&format!("{script} --outermost"), binary(&mesh))),
        [25.0]
    );
}

#[test]
fn bodies_that_share_a_wall_are_one_and_those_that_share_an_edge_are_two() {
    let pair =
        |y: f64| binary(&[walls(0.0, 0.0, 1.0, 0.0, 1.0), walls(1.0, y, 1.0, 0.0, 1.0)].concat());
    assert_eq!(areas(&quiet("curve-import --slice 2", pair(0.0))), [2.0]);
    assert_eq!(
        areas(&quiet("curve-import --slice 2", pair(1.0))),
        [1.0, 1.0]
    );
}

#[test]
fn a_cut_that_does_not_close_is_left_out_with_a_warning() {
    let mesh = [
        &walls(0.0, 0.0, 5.0, 0.0, 1.0),
        &walls(0.0, 0.0, 5.0, 1.0, 2.0)[2..],
        &walls(1.0, 1.0, 1.0, 0.0, 2.0),
    ];
    let script = "curve-import --slice 1 --through 0.5 --outermost";
    assert_eq!(
        areas(&warns(
            script,
            binary(&mesh.concat()),
            "left out of 1 slice, at z = 1.5"
        )),
        [25.0]
    );
    fails(
        "curve-import --slice 1",
        binary(mesh[1]),
        1,
        "no plane cuts a closed loop",
    );
}

#[test]
fn a_damaged_mesh_is_refused_at_once() {
    let (good, text) = (binary(&octahedron()), ascii(&octahedron()));
    let script = "curve-import --from stl --slice 0.5";
    fails(
        script,
        &good[..300],
        1,
        "counts 8 triangles, which take 484 bytes, but the file has 300",
    );
    fails(
        script,
        [&good[..80], &[255; 4], &good[84..]].concat(),
        1,
        "counts 4294967295 triangles",
    );
    fails(
        script,
        [&good[..80], &[2, 0, 0, 0], &good[84..]].concat(),
        1,
        "that count is wrong",
    );
    fails(
        script,
        binary(&[[DVec3::NAN; 3]]),
        1,
        "triangle 1 is not a number",
    );
    fails(script, text.replace("endsolid part", ""), 1, "cut short");
    fails(
        script,
        text.replacen("1e0", "l", 1),
        1,
        "<stdin>:4: 'vertex l 0 0'",
    );
    fails(
        "curve-import --slice 1e-9",
        &good,
        1,
        "give a larger --slice",
    );
    fails("curve-import", &good, 2, "give --slice DZ");
    survives_damage(script, &good, 2);
    survives_damage(script, text.as_bytes(), 3);
}

/// The volume of the exported mesh, which must be watertight, with unit normals that agree with
/// its corners.
#[track_caller]
fn volume(stream: &str, options: &str) -> f64 {
    let file = tempfile::NamedTempFile::new().unwrap();
    quiet(
        &format!(
            "curve-export --to stl {options} -o {}",
            file.path().display()
        ),
        stream,
    );
    let bytes = std::fs::read(file.path()).unwrap();
    assert_eq!(
        bytes.len(),
        84 + 50 * u32::from_le_bytes(bytes[80..84].try_into().unwrap()) as usize
    );
    let (mut edges, mut volume) = (HashMap::new(), 0.0);
    for facet in bytes[84..].chunks(50) {
        let value = |at: usize| {
            f64::from(f32::from_le_bytes(
                facet[4 * at..4 * at + 4].try_into().unwrap(),
            ))
        };
        let [normal, a, b, c] =
            [0, 3, 6, 9].map(|at| dvec3(value(at), value(at + 1), value(at + 2)));
        assert_near(normal.dot((b - a).cross(c - a).normalize()), 1.0, 1e-6);
        volume += a.dot(b.cross(c)) / 6.0;
        for edge in [[a, b], [b, c], [c, a]] {
            *edges
                .entry(edge.map(|end| end.to_array().map(f64::to_bits)))
                .or_insert(0) += 1;
        }
    }
    assert!(
        edges
            .iter()
            .all(|(&[from, to], &count)| count == 1 && edges.contains_key(&[to, from]))
    );
    volume
}

#[test]
fn rings_make_a_watertight_sphere() {
    let ring = |level: i32| {
        let (radius, z) = (PI * f64::from(level) / 60.0).sin_cos();
        (
            -z,
            (0..120)
                .map(|j| (TAU * f64::from(j) / 120.0).sin_cos())
                .map(|(y, x)| (radius * x, radius * y))
                .collect(),
        )
    };
    assert_near(
        volume(&sections(&(1..60).map(ring).collect::<Vec<_>>()), "") / (4.0 / 3.0 * PI),
        1.0,
        0.002,
    );
}

#[test]
fn sections_of_any_count_start_direction_and_order_make_a_straight_prism() {
    let comb = [
        (0, 0),
        (9, 0),
        (9, 7),
        (7, 7),
        (7, 2),
        (5, 2),
        (5, 9),
        (3, 9),
        (3, 2),
        (1, 2),
        (1, 5),
        (0, 5),
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..10 {
        let rings = [2.0, 0.0, 3.0, 1.0].map(|z| {
            let mut ring = Vec::new();
            for (&(x, y), &(next_x, next_y)) in comb.iter().zip(comb.iter().cycle().skip(1)) {
                let parts = 1 << random.u8(0..8);
                let between = |from: i32, to: i32, part: i32| {
                    f64::from(from) + f64::from((to - from) * part) / f64::from(parts)
                };
                ring.extend(
                    (0..parts).map(|part| (between(x, next_x, part), between(y, next_y, part))),
                );
            }
            let start = random.usize(..ring.len());
            ring.rotate_left(start);
            if random.bool() {
                ring.reverse();
            }
            (z, ring)
        });
        assert_near(volume(&sections(&rings), ""), 3.0 * 45.0, 1e-9);
    }
}

#[test]
fn curves_are_followed_to_the_tolerance_and_nothing_is_mirrored() {
    let cone =
        rows("path,x,y,z,bulge a,13,0,0,1 a,-7,0,0,1 a,13,0,0, b,3,5,6,-1 b,3,-5,6,-1 b,3,5,6,");
    assert_near(volume(&cone, "--tol 0.001") / (2.0 * PI * 175.0), 1.0, 3e-4);
    let middle = quiet(
        "curve-export --to stl --tol 0.001 | curve-import --slice 9 --through 3",
        &cone,
    );
    assert_eq!(summary(&middle, "closed"), [1.0]);
    let table = Table::new(&middle);
    table
        .numbers("x")
        .iter()
        .zip(table.numbers("y"))
        .for_each(|(x, y)| assert_near((x - 3.0).hypot(y), 7.5, 0.002));
}

#[test]
fn what_is_no_stack_of_sections_is_refused_with_a_remedy() {
    let square = vec![(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
    let eight = vec![(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 1.0)];
    for (stream, words) in [
        (rows("0,0 1,0 1,1"), "xform --close"),
        (rows("0,0,0 1,0,0 1,1,1 0,0,0"), "runs from z = 0 to 1"),
        (sections(&[(0.0, square.clone())]), "a solid needs two"),
        (
            sections(&[(0.0, square.clone()), (0.0, square.clone())]),
            "--outermost",
        ),
        (
            sections(&[(0.0, square.clone()), (1.0, eight)]),
            "<stdin>:7: the section at z = 1 touches or crosses itself",
        ),
        (
            sections(&[(0.0, square.clone()), (1e50, square)]),
            "single precision",
        ),
    ] {
        fails("curve-export --to stl", stream, 1, words);
    }
}
