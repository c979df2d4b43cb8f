//! Large inputs: the fast reader, pieces of long paths, threads, and the progress bar. Nothing here
//! is timed.

mod common;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use common::{Workdir, assert_near, fails, ok, oracle, points_csv, quiet, run};

/// A closed contour whose last point repeats its first only to within rounding.
fn contour(count: u32) -> String {
    let angles = (0..=count).map(|at| f64::from(at) * std::f64::consts::TAU / f64::from(count));
    points_csv(
        angles
            .map(|angle| (100.0 + 8.0 * (7.0 * angle).sin(), angle))
            .map(|(r, angle)| (r * angle.cos(), r * angle.sin())),
    )
}

fn many_paths(count: u32) -> String {
    let ring = contour(40);
    let rows = (0..count).flat_map(|path| {
        ring.lines()
            .skip(1)
            .map(move |row| format!("p{path},{row},{path}\n"))
    });
    ["path,x,y,z\n".to_owned()]
        .into_iter()
        .chain(rows)
        .collect()
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    let dir = Workdir::new();
    dir.write("long", contour(20_000))
        .write("many", many_paths(40));
    for pipe in [
        "wf-fit long many | interp --per-span 3",
        "cubic-fit long many | bez-c2 | interp --tol 0.01",
        "akima-fit long | curve-info",
        "cluster --tol 0.05 long",
        "cubic-fit long | curve-export --to dxf",
        "curve-export --to svg long",
        "offset --radius 3 --side inside long",
        "wf-fit many | offset --radius 3 --side left | post-gcode --feed 600",
        "smooth --tol 0.1 long | cubic-fit | curve-info --summary",
        "smooth --tol 0.1 many | cluster --tol 0.5 | loft | carve --ball 6 --pitch 6 --tol 0.1",
    ] {
        let [one, three] = [1, 3]
            .map(|threads| dir.run(&format!("export RAYON_NUM_THREADS={threads}; {pipe}"), ""));
        assert!(
            one.code == 0 && one.stdout == three.stdout && one.stderr == three.stderr,
            "{pipe}"
        );
    }
}

#[test]
fn warnings_and_the_first_failure_come_in_the_order_of_the_paths() {
    // Each square overshoots. Path 1500 is one point, and a later row is no number.
    let path = |path: usize| match path {
        1500 => "1500,0,0\n".to_owned(),
        1510 => "1510,x,0\n".to_owned(),
        _ => ["0,0", "9,0", "9,1", "0,1", "0,0"]
            .map(|point| format!("{path},{point}\n"))
            .concat(),
    };
    let input = "path,x,y\n".to_owned() + &(0..2000).map(path).collect::<String>();
    let [one, three] = [1, 3].map(|threads| {
        run(
            &format!("export RAYON_NUM_THREADS={threads}; cubic-fit"),
            &input,
        )
    });
    assert!(
        one.stdout == three.stdout
            && one.stderr == three.stderr
            && (one.code, three.code) == (1, 1)
    );
    let lines: Vec<usize> = three
        .stderr
        .lines()
        .map(|text| text.split(':').nth(2).unwrap().trim().parse().unwrap())
        .collect();
    let paths: Vec<usize> = lines.iter().map(|line| (line - 2) / 5).collect();
    assert_eq!(paths, [0, 1, 2, 3, 1500]);
    assert!(three.stderr.contains("the worst of 1497 more like this"));
    assert_eq!(three.stdout.lines().count(), 1 + 5 * 1500 + 1);
    let last_line = three.stdout.lines().last().unwrap();
    assert!(last_line.starts_with("#error") && last_line.contains("only one point"));
}

/// The input stays open, so a filter that waited for more would wait for ever.
#[test]
fn a_pause_in_the_input_holds_back_neither_a_finished_path_nor_a_failure() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_wf-fit"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let feeder = std::thread::spawn(move || {
        stdin
            .write_all(
                (many_paths(500) + "last,0,0,499\n" + &"# a comment\n".repeat(9000)).as_bytes(),
            )
            .unwrap();
        stdin
    });
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.nth(500 * 41).unwrap().starts_with("p499,"));
    let mut stdin = feeder.join().unwrap();
    stdin.write_all(b"next,0,0,0\n").unwrap();
    assert!(
        lines
            .next()
            .unwrap()
            .contains("path 'last' has only one point")
    );
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn clean_rows_read_as_quoted_ones_do() {
    let mut random = fastrand::Rng::with_seed(15);
    let numbers = [
        "0",
        "-1.5",
        ".25",
        "17.",
        "1e-3",
        "+2",
        "1.0D-3",
        " 4.5 ",
        "-0",
        "123456.789012345678",
    ];
    let notes = ["", "a", "two words", "é", "x#y", "7", " pad "];
    for (separator, end) in [(",", "\n"), (";", "\r\n"), ("\t", "\n"), (",", "\r")] {
        let mut rows = vec![["path", "x", "y", "ox", "oy", "feed", "note"].map(str::to_owned)];
        for at in 0..6000 {
            let mut number = || numbers[random.usize(..numbers.len())].to_owned();
            let (x, y, handle) = (
                at.to_string(),
                number(),
                if at % 3 == 0 { String::new() } else { number() },
            );
            let feed = if at % 50 == 0 {
                at.to_string()
            } else {
                String::new()
            };
            rows.push([
                format!("p{}", at / 700),
                x,
                y,
                handle.clone(),
                handle,
                feed,
                notes[random.usize(..notes.len())].to_owned(),
            ]);
        }
        let file = |quote: &str| {
            rows.iter()
                .map(|row| {
                    row.clone()
                        .map(|cell| format!("{quote}{cell}{quote}"))
                        .join(separator)
                        + end
                })
                .collect::<String>()
        };
        assert!(
            quiet("xform", file("")) == quiet("xform", file("\"")),
            "{separator:?} {end:?}"
        );
    }
}

#[test]
fn a_bad_row_far_into_a_file_is_named_by_its_line() {
    for bad in ["1,2x", "1,nan", "1,1e200", "1", "1,2,3", "1,2\0"] {
        let mut lines: Vec<String> = contour(9000).lines().map(str::to_owned).collect();
        lines[8000] = bad.to_owned();
        for filter in ["xform", "interp --per-span 2", "cubic-fit"] {
            fails(filter, lines.join("\r\n"), 1, "<stdin>:8001: ");
        }
    }
}

#[test]
fn a_path_in_pieces_is_still_one_closed_path() {
    // These counts end the path at the end of a piece, and just before and after it.
    for count in [4095, 4096, 4097, 4098] {
        let input = contour(count) + &contour(10);
        // Reversing needs each path whole.
        assert!(quiet("xform", &input) == quiet("xform --reverse --reverse", &input));
        let (whole, halved) = (
            oracle::sample(&quiet("xform", &input), 2),
            oracle::sample(&ok("interp --per-span 2", &input), 1),
        );
        assert!(
            halved.len() == 2
                && halved[0].first() == halved[0].last()
                && halved[0].len() == whole[0].len()
        );
        halved
            .concat()
            .iter()
            .zip(whole.concat())
            .for_each(|(a, b)| assert_near(a.distance(b), 0.0, 1e-12));
    }
}

#[test]
fn a_long_path_of_one_point_is_refused() {
    for filter in ["xform", "interp --per-span 2"] {
        fails(filter, "1.5,2\n".repeat(5000), 1, "has only one point");
    }
}

/// If a filter waited for the end of its input, this would wait for ever.
#[test]
fn filters_write_before_their_input_ends() {
    let (xform, interp, fit) = (
        env!("CARGO_BIN_EXE_xform"),
        env!("CARGO_BIN_EXE_interp"),
        env!("CARGO_BIN_EXE_wf-fit"),
    );
    for (program, options, input) in [
        (xform, "--scale=2", contour(3000)),
        (interp, "--per-span=2", contour(3000)),
        (fit, "--closed", many_paths(2)),
    ] {
        let mut child = Command::new(program)
            .arg(options)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let feeder = std::thread::spawn(move || stdin.write_all(input.as_bytes()).map(|()| stdin));
        let mut lines = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        assert!(lines.next().unwrap().starts_with("path,x,y") && lines.next().is_some());
        drop(lines);
        drop(feeder.join());
        assert!(child.wait().unwrap().success());
    }
}

/// When the bar shows is tested beside it, by ticks. Here it only has to reach a terminal.
#[test]
fn a_long_run_shows_a_bar_on_a_terminal() {
    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

    let terminal = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&terminal).unwrap();
    unlockpt(&terminal).unwrap();
    let device = ptsname(&terminal, []).unwrap();
    let screen = std::fs::OpenOptions::new()
        .write(true)
        .open(device.to_str().unwrap())
        .unwrap();

    // This work does not end on any machine before the test stops it.
    let mut child = Command::new(env!("CARGO_BIN_EXE_smooth"))
        .args("--fowler --passes 100000 --fraction 0.001 --tol 1".split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(screen)
        .spawn()
        .unwrap();
    let noisy = points_csv((0..5000).map(|at| (f64::from(at), 0.1 * f64::from(at * at).sin())));
    child
        .stdin
        .take()
        .unwrap()
        .write_all(noisy.as_bytes())
        .unwrap();

    let mut drawn = BufReader::new(std::fs::File::from(terminal)).split(b'\r');
    let has_bar = drawn.any(|line| line.unwrap().starts_with(b"smooth: adjusting ["));
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(has_bar);
}
