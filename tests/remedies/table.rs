//! The rows of the tables.

const TABLES: [&str; 9] = [
    include_str!("hot-wire.txt"),
    include_str!("scans.txt"),
    include_str!("curves.txt"),
    include_str!("pockets.txt"),
    include_str!("solids.txt"),
    include_str!("machining.txt"),
    include_str!("checking.txt"),
    include_str!("sending.txt"),
    include_str!("formats.txt"),
];

#[derive(Default)]
pub(crate) struct Row {
    pub(crate) remedy: Option<&'static str>,
    pub(crate) run: &'static str,
    pub(crate) says: &'static str,
    pub(crate) tries: Vec<&'static str>,
    pub(crate) untried: Option<&'static str>,
}

pub(crate) fn rows() -> Vec<Row> {
    TABLES
        .iter()
        .flat_map(|table| table.split("\n\n"))
        .filter(|text| text.lines().any(|line| !line.starts_with('#')))
        .map(parse)
        .collect()
}

fn parse(text: &'static str) -> Row {
    let mut row = Row::default();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        let (key, value) = line.split_once(' ').expect(text);
        let value = value.trim();
        match key {
            "remedy" => row.remedy = Some(value),
            "run" if row.run.is_empty() => row.run = value,
            "says" => row.says = value,
            "try" => row.tries.push(value),
            "untried" => row.untried = Some(value),
            _ => panic!("'{key}' is out of place in:\n{text}"),
        }
    }
    let is_whole = !row.run.is_empty() && !row.says.is_empty() && !row.tries.is_empty();
    assert!(is_whole || row.untried.is_some(), "incomplete:\n{text}");
    row
}
