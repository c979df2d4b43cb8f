//! What the firmwares of Grbl's family say. Three were heard to say it, and FluidNC's is from its
//! source.

use super::origin::Origin;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Firmware {
    #[default]
    Grbl11,
    Grbl09,
    Hal,
    FluidNc,
}

impl Firmware {
    pub(super) fn banner(self) -> &'static str {
        match self {
            Self::Grbl11 => "\r\nGrbl 1.1h ['$' for help]",
            Self::Grbl09 => "\r\nGrbl 0.9j ['$' for help]",
            Self::Hal => "\r\nGrblHAL 1.1f ['$' or '$HELP' for help]",
            Self::FluidNc => "\r\nGrbl 4.0 [FluidNC v4.0.0 (esp32-wifi) '$' for help]",
        }
    }

    pub(super) fn build(self) -> &'static str {
        match self {
            Self::Grbl11 => "[VER:1.1h.20190830:]\r\n[OPT:V,15,128]",
            Self::Grbl09 => "[0.9j.20160726:]",
            Self::FluidNc => {
                "[VER:4.0 FluidNC v4.0.0 (esp32-wifi) :]\r\n[OPT:PHS]\r\n[MSG: Machine: router]"
            }
            Self::Hal => {
                "[VER:1.1f.20260817:]\r\n[OPT:VNMSL,100,1024,3,0]\r\n\
                 [NEWOPT:ENUMS,RT+,EXPR,TC,SED]\r\n[FIRMWARE:grblHAL]"
            }
        }
    }

    pub(super) fn setting(self, setting: &str) -> String {
        match self {
            Self::Grbl09 => format!("{setting} (what it means)"),
            _ => setting.to_owned(),
        }
    }

    pub(super) fn message(self, text: &str) -> String {
        match self {
            Self::Grbl09 => format!("[{text}]"),
            Self::FluidNc => format!("[MSG:INFO: {}]", text.replace("Pgm", "Program")),
            _ => format!("[MSG:{text}]"),
        }
    }

    pub(super) fn modes(self, origin: &Origin, is_spinning: bool, speed: f64) -> String {
        let spindle = if is_spinning { "M3" } else { "M5" };
        let system = 54 + origin.system;
        let units = if origin.is_in_inches { 20 } else { 21 };
        let modes = format!("G0 G{system} G17 G{units} G90 G94");
        match self {
            Self::Grbl11 | Self::FluidNc => format!("[GC:{modes} {spindle} M9 T0 F0 S{speed}]"),
            Self::Grbl09 => format!("[{modes} M0 {spindle} M9 T0 F0. S{speed}.]"),
            Self::Hal => format!("[GC:{modes} G40 G49 G98 G50 {spindle} M9 T0 F0 S{speed}.]"),
        }
    }

    pub(super) fn offsets(self, origin: &Origin) -> Vec<String> {
        let mut lines = Vec::new();
        for (system, &place) in (54..).zip(&origin.stored) {
            lines.push(format!("[G{system}:{}]", list(place)));
        }
        lines.push(format!("[G92:{}]", list(origin.g92)));
        lines.push(match self {
            Self::Hal | Self::FluidNc => format!("[TLO:{}]", list([0.0, 0.0, origin.tool_length])),
            _ => format!("[TLO:{:.3}]", origin.tool_length),
        });
        lines.push("[PRB:0.000,0.000,0.000:0]".into());
        lines
    }

    pub(super) fn report(self, state: &str, machine: [f64; 3], origin: &Origin) -> String {
        let offset = origin.offset();
        if self != Self::Grbl09 {
            return format!(
                "<{state}|MPos:{}|FS:0,0|WCO:{}>",
                list(machine),
                list(offset)
            );
        }
        let state = state.split(':').next().unwrap();
        let work = [0, 1, 2].map(|axis| machine[axis] - offset[axis]);
        format!("<{state},MPos:{},WPos:{}>", list(machine), list(work))
    }

    pub(super) fn error(self, code: u8) -> String {
        match (self, code) {
            (Self::Grbl09, 9) => "error: Alarm lock".into(),
            (Self::Grbl09, 20) => "error: Unsupported command".into(),
            (Self::Grbl09, _) => format!("error: Invalid gcode ID:{code}"),
            _ => format!("error:{code}"),
        }
    }

    pub(super) fn alarm(self, code: u8) -> String {
        match (self, code) {
            (Self::Grbl09, 1) => "ALARM: Hard limit".into(),
            (Self::Grbl09, 2) => "ALARM: Soft limit".into(),
            (Self::Grbl09, 3) => "ALARM: Abort during cycle".into(),
            _ => format!("ALARM:{code}"),
        }
    }
}

pub(super) fn list([x, y, z]: [f64; 3]) -> String {
    format!("{x:.3},{y:.3},{z:.3}")
}
