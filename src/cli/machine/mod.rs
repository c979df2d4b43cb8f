//! The commands that face a machine.

mod console;
mod dnc_send;
mod file;
mod gcode_check;
mod gcode_join;
mod keyboard;
mod post_gcode;
mod send_reports;
mod source;
mod within_travel;

pub use dnc_send::DncSend;
pub use gcode_check::GcodeCheck;
pub use gcode_join::GcodeJoin;
pub use post_gcode::PostGcode;

pub use crate::gcode::{CutOrder, Dialect, Machining, Milling, TabsOn, Units};
