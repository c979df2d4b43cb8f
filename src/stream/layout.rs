//! What the lines of a file mean: where its titles end, what parts its cells, and what its columns are.
//!
//! A file is read liberally where it has one sensible meaning, and refused where it would take a guess.

use super::columns::{ARRIVE, GEOMETRY, LEAVE, POINT, RADIUS, THETA};
use super::fields::{Fields, Separator};
use super::lines::Lines;
use super::{Annotation, ReadError, Remark, quoted};

/// The separators to try on a header, and on numbers alone. Bare numbers have no empty cells, so tabs are white space.
const NAMED: [Separator; 4] = [Separator::Semicolon, Separator::Comma, Separator::Tab, Separator::Space];
const BARE: [Separator; 3] = [Separator::Semicolon, Separator::Comma, Separator::Space];

/// Words that show a line to be naming columns, though they are not names that we read.
const COLUMN_WORDS: [&str; 12] =
    ["radius", "rho", "angle", "phi", "index", "id", "n", "point", "height", "station", "lat", "lon"];

const NAME_THEM: &str = "name the columns in a header, or with --columns, as in --columns x,y or --columns r,theta";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    Path,
    /// By its place in [`GEOMETRY`].
    Geometry(usize),
    Carried(String),
    Skipped,
}

/// The columns of a file, which include a point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Names(pub(super) Vec<Role>);

/// A column's name in lower case, and its unit if it has one in brackets.
fn name_and_unit(heading: &str) -> (String, String) {
    let heading = heading.to_lowercase();
    let (name, unit) = heading.split_once(['(', '[']).unwrap_or((&heading, ""));
    (name.trim().to_owned(), unit.to_owned())
}

impl Names {
    /// From the value of `--columns`, where `-` skips a column.
    pub(crate) fn parse(list: &str) -> Result<Self, String> {
        Self::new(&list.split(',').map(str::trim).collect::<Vec<_>>())
            .unwrap_or_else(|| Err("the names include no point; give x and y, or r and theta".to_owned()))
    }

    /// `None` if the headings name no point, and so are no header.
    fn new(headings: &[&str]) -> Option<Result<Self, String>> {
        let names: Vec<(String, String)> = headings.iter().map(|heading| name_and_unit(heading)).collect();
        let has = |place: usize| names.iter().any(|(name, _)| name == GEOMETRY[place]);
        let polar = !(has(POINT) && has(POINT + 1));
        if polar && !(has(RADIUS) && has(THETA)) {
            return None;
        }
        let mut roles = Vec::new();
        for (heading, (name, unit)) in headings.iter().zip(&names) {
            let place = GEOMETRY.iter().position(|known| known == name).filter(|&place| polar || place < RADIUS);
            let role = match place {
                _ if name == "-" => Role::Skipped,
                _ if name == "path" => Role::Path,
                Some(place) => Role::Geometry(place),
                None if Annotation::named(name).is_some() => Role::Carried(name.clone()),
                None => Role::Carried((*heading).to_owned()),
            };
            let is_angle = place == Some(THETA) || name == "tangent" || name == "normal";
            if is_angle && unit.contains("rad") {
                return Some(Err(format!("{} is not in degrees, as angles must be; convert it", quoted(heading))));
            } else if name == "feed" && unit.contains('/') && !unit.contains("min") {
                return Some(Err(format!(
                    "{} is not a distance a minute, as feeds must be; convert it",
                    quoted(heading)
                )));
            } else if (place.is_some() || role == Role::Path || Annotation::named(name).is_some())
                && roles.contains(&role)
            {
                return Some(Err(format!(
                    "two columns are named {}; rename one, or skip it with - in --columns",
                    quoted(name)
                )));
            }
            roles.push(role);
        }
        let half =
            [POINT, ARRIVE, LEAVE].into_iter().find(|&x| has(x) != has(x + 1) || (x != POINT && has(x + 2) && !has(x)));
        Some(match half {
            Some(x) => {
                Err(format!("the columns {} and {} go together; give both, or neither", GEOMETRY[x], GEOMETRY[x + 1]))
            }
            None => Ok(Self(roles)),
        })
    }

    /// Whether the cells are as many as these columns, with numbers for the point.
    fn fit(&self, fields: &Fields) -> bool {
        let is_point = |role: &Role| matches!(role, Role::Geometry(place) if *place < ARRIVE || *place >= RADIUS);
        (fields.filled()..=fields.cells.len()).contains(&self.0.len())
            && self.0.iter().zip(&fields.cells).all(|(role, cell)| !is_point(role) || fields.number(cell).is_some())
    }
}

pub(super) struct Layout {
    pub(super) separator: Separator,
    pub(super) names: Names,
    /// The header line, if the names came from one.
    pub(super) header: Option<String>,
}

/// The cells of a line as headings. Between spaces, a unit in brackets belongs to the name before it.
fn headings(line: &str, separator: Separator) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for cell in Fields::of(line, separator).filled_cells() {
        match headings.last_mut() {
            Some(last) if separator == Separator::Space && cell.starts_with(['(', '[']) => *last += &format!(" {cell}"),
            _ => headings.push(cell.to_owned()),
        }
    }
    headings
}

fn header(line: &str) -> Option<Result<(Separator, Names), String>> {
    NAMED.into_iter().find_map(|separator| {
        let headings = headings(line, separator);
        Some(Names::new(&headings.iter().map(String::as_str).collect::<Vec<_>>())?.map(|names| (separator, names)))
    })
}

/// The text behind `#`, if the line is a comment. A row that starts with a spreadsheet's failed formula is none.
pub(super) fn comment(line: &str) -> Option<&str> {
    // Such as #DIV/0!, #NAME? and #N/A, and their translations.
    let is_failed = |cell: &str| {
        ["N/A", "NV", "N/D"].contains(&cell)
            || (cell.len() > 3 && cell.ends_with(['!', '?']) && !cell.contains(char::is_lowercase))
    };
    line.trim_start().strip_prefix('#').filter(|text| !text.split([',', ';', ' ', '\t']).next().is_some_and(is_failed))
}

pub(super) fn is_blank(line: &str) -> bool {
    line.chars().all(|letter| letter.is_whitespace() || matches!(letter, ',' | ';' | '"'))
}

impl Layout {
    /// Reads up to the first row, and leaves `lines` to give that next. `given` overrides any header.
    pub(super) fn find(lines: &mut Lines, given: Option<&Names>) -> Result<Self, ReadError> {
        let mut above = Above::default();
        let mut named: Option<(Self, bool)> = None;
        while lines.advance()? {
            let (line, commented) = comment(&lines.text).map_or((&*lines.text, false), |text| (text, true));
            if is_blank(line) {
                continue;
            }
            match header(line).filter(|_| given.is_none()) {
                Some(Ok((separator, names))) if !commented || named.as_ref().is_none_or(|named| named.1) => {
                    above.note(lines, commented);
                    named = Some((Self { separator, names, header: Some(lines.text.clone()) }, commented));
                    continue;
                }
                Some(Err(message)) if !commented => return Err(lines.remark(message).into()),
                _ if commented => {
                    above.note(lines, true);
                    continue;
                }
                _ => {}
            }
            let fitting = |names: &Names| {
                BARE.into_iter().chain([Separator::Tab]).find(|&separator| names.fit(&Fields::of(line, separator)))
            };
            let behind_comment = named.as_ref().and_then(|(layout, _)| fitting(&layout.names));
            let layout = match (given, named.take_if(|(_, commented)| !*commented || behind_comment.is_some())) {
                (_, Some((layout, false))) => Some(layout),
                (_, Some((layout, true))) => behind_comment.map(|separator| Self { separator, ..layout }),
                (Some(names), None) => {
                    fitting(names).map(|separator| Self { separator, names: names.clone(), header: None })
                }
                (None, None) => Self::bare(lines, &above)?,
            };
            if let Some(layout) = layout {
                if layout.header.as_deref().is_none_or(|header| comment(header).is_some()) {
                    above.check_no_row(&layout)?;
                }
                lines.unread();
                return Ok(layout);
            }
            above.note(lines, false);
        }
        Err(above.why_no_points(lines, given, named.is_some_and(|(_, commented)| !commented)).into())
    }

    /// The layout of a file that starts with bare numbers on the current line, if that is what the line holds.
    fn bare(lines: &Lines, above: &Above) -> Result<Option<Self>, Remark> {
        let numeric =
            |fields: &Fields| fields.filled() >= 2 && fields.filled_cells().all(|cell| fields.number(cell).is_some());
        let Some(fields) = BARE.into_iter().map(|separator| Fields::of(&lines.text, separator)).find(numeric) else {
            return Ok(None);
        };
        let (separator, count) = (fields.separator, fields.filled());
        above.check_no_header(
            if lines.text.contains('\t') && separator == Separator::Space { Separator::Tab } else { separator },
            count,
        )?;
        if count > 3 {
            return Err(lines.remark(format!(
                "there are {count} numbers here, and no header names x and y among them; {NAME_THEM}"
            )));
        }
        Ok(Some(Self { separator, names: Names((POINT..POINT + count).map(Role::Geometry).collect()), header: None }))
    }
}

/// What came before the first row, as far as it bears on reading the rest.
#[derive(Default)]
struct Above {
    /// The last title and the last comment, as remarks that hold the line.
    title: Option<Remark>,
    comment: Option<Remark>,
    /// The first few titles that hold a digit.
    with_digits: Vec<Remark>,
}

impl Above {
    const MOST_KEPT: usize = 1000;

    fn note(&mut self, lines: &Lines, commented: bool) {
        let remark = lines.remark(comment(&lines.text).unwrap_or(&lines.text));
        if !commented
            && self.with_digits.len() < Self::MOST_KEPT
            && remark.text.contains(|letter: char| letter.is_ascii_digit())
        {
            self.with_digits.push(remark.clone());
        }
        *(if commented { &mut self.comment } else { &mut self.title }) = Some(remark);
    }

    /// Fails if what seemed a title is a damaged row.
    fn check_no_row(&self, layout: &Layout) -> Result<(), Remark> {
        match self
            .with_digits
            .iter()
            .find(|line| Fields::of(&line.text, layout.separator).resembles_row(layout.names.0.len()))
        {
            None => Ok(()),
            Some(line) => {
                let text = format!(
                    "{} is not a point like those below it; mend it, or put # before it if it is a title",
                    quoted(line.text.trim())
                );
                Err(Remark { text, ..line.clone() })
            }
        }
    }

    /// Fails if what seemed a title names columns that may not be x and y.
    fn check_no_header(&self, separator: Separator, count: usize) -> Result<(), Remark> {
        let known = |heading: &String| {
            let name = name_and_unit(heading).0;
            GEOMETRY.contains(&&*name) || COLUMN_WORDS.contains(&&*name)
        };
        let names_columns = |line: &&Remark| {
            NAMED
                .into_iter()
                .map(|separator| headings(&line.text, separator))
                .any(|words| words.len() > 1 && words.iter().all(known))
        };
        let same_shape = |line: &&Remark| {
            let fields = Fields::of(&line.text, separator);
            separator != Separator::Space && fields.filled() == count && !fields.resembles_row(count)
        };
        match [&self.title, &self.comment]
            .into_iter()
            .flatten()
            .find(names_columns)
            .or(self.title.as_ref().filter(same_shape))
        {
            None => Ok(()),
            Some(line) => {
                let text = format!(
                    "{} does not say which of the {count} columns are x and y; {NAME_THEM}",
                    quoted(line.text.trim())
                );
                Err(Remark { text, ..line.clone() })
            }
        }
    }

    fn why_no_points(&self, lines: &Lines, given: Option<&Names>, has_header: bool) -> Remark {
        let whole = |text: &str| Remark { line: 0, ..lines.remark(text) };
        match (self.with_digits.last().filter(|_| !has_header), given) {
            _ if lines.number == 0 => {
                whole("the input is empty; give at least two points, and check the command before this one")
            }
            (None, _) => whole("there are no points; give at least two, as rows of x,y"),
            (Some(line), Some(Names(roles))) => Remark {
                text: format!(
                    "{} does not fit the {} names of --columns, nor does any other line; give one name for each column",
                    quoted(line.text.trim()),
                    roles.len()
                ),
                ..line.clone()
            },
            (Some(line), None) => Remark {
                text: format!("{} is not 2 or 3 numbers, nor is any other line; {NAME_THEM}", quoted(line.text.trim())),
                ..line.clone()
            },
        }
    }
}
