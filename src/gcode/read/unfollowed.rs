//! Why a line cannot be followed.

use std::fmt;

use crate::diagnostic::Message;

/// It prints as the cause, a semicolon and what to do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unfollowed {
    /// A bad comment or a byte that is not text, with what to do.
    Unreadable(String),
    NotGcode,
    /// Parameters, expressions and O words.
    Macro,
    /// M97, M98, G65 and G66.
    Subprogram,
    /// G41 and G42. Later lines give the programmed path, which the tool is beside.
    CutterCompensation,
    /// Rotation, scaling, mirroring, polar coordinates or diameters, with the G code. Later lines
    /// are followed as if it were not there.
    Transformation(f64),
    /// A letter and its number.
    UnknownCode(char, f64),
    /// A `$` word, other than LinuxCNC's for its first spindle.
    NamedSpindle,
    RepeatedWord(char),
    /// I, J, K or R under G0 or G1. Most controllers stop there, and a Fanuc may round the corner.
    ArcWordOnLine(char),
    /// Two G codes of which a line may have only one.
    Conflict(f64, f64),
    /// The word, and what it should be.
    BadWord(char, &'static str),
    ArcWithoutCentre,
    /// An arc by R that ends where it starts.
    CircleByRadius,
    ArcFromUnknownPlace,
    /// A drilling cycle under G91, at a height that is not known.
    CycleFromUnknownHeight,
    CycleTooLong,
}

impl fmt::Display for Unfollowed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let text = match self {
            Self::Unreadable(text) => text,
            Self::NotGcode => {
                "this is not G-code, which is letters with a number after each; mend it"
            }
            Self::Macro => {
                "parameters, expressions and O words cannot be followed; post the program with \
                 plain numbers"
            }
            Self::Subprogram => {
                "a call of a subprogram cannot be followed; post the program without subprograms"
            }
            Self::CutterCompensation => {
                "cutter compensation cannot be followed, as only the controller knows the radius; \
                 post the program with the compensation made in the computer"
            }
            Self::Transformation(code) => &format!(
                "G{code} transforms the coordinates, which cannot be followed; post the program \
                 without it"
            ),
            Self::UnknownCode(letter, code) => &format!(
                "{letter}{code} cannot be followed, as what it does is not known; post the \
                 program without it"
            ),
            Self::NamedSpindle => {
                "a $ word cannot be followed, but for LinuxCNC's $0 and $-1; take it out"
            }
            Self::ArcWordOnLine(letter) => &format!(
                "a straight move with {letter} cannot be followed; give G2 or G3 if it is an arc, \
                 or take {letter} out"
            ),
            Self::RepeatedWord(letter) => {
                &format!("a line with two {letter} words cannot be followed; take one out")
            }
            Self::Conflict(first, second) => &format!(
                "a line with both G{first} and G{second} cannot be followed; give each a line"
            ),
            Self::BadWord(letter, need) => {
                &format!("this line cannot be followed without {letter} as {need}; mend it")
            }
            Self::ArcWithoutCentre => {
                "an arc with no centre in its plane cannot be followed; give it one, or choose \
                 its plane with G17, G18 or G19"
            }
            Self::CircleByRadius => {
                "an arc by R that ends where it starts cannot be followed; give its centre with \
                 I, J or K"
            }
            Self::ArcFromUnknownPlace => {
                "an arc from a place that the program does not give cannot be followed; go there \
                 with G0 first"
            }
            Self::CycleFromUnknownHeight => {
                "a cycle under G91 from a height that the program does not give cannot be \
                 followed; go there with G90 G0 first"
            }
            Self::CycleTooLong => {
                "a cycle of so many pecks cannot be followed; raise its Q, or lower its L"
            }
        };
        out.write_str(text)
    }
}

impl From<Unfollowed> for Message {
    fn from(reason: Unfollowed) -> Self {
        reason.to_string().into()
    }
}
