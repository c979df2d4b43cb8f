//! Where the program's origin is: work systems, G10, G52 and G92.
//!
//! Positions are given in one *fixed frame*, which is the coordinates of the program's first move.
//! When the origin moves by a distance that the program shows, the frame stays. When only the
//! controller knows the distance, that axis gets a new frame, at the new origin.

use std::collections::BTreeMap;

use super::axes::{AXIS_COUNT, Coordinates};

/// One of the controller's stored origins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WorkSystem {
    /// From 1 for G54 to 9 for G59.3, as G10's P counts them.
    Standard(u32),
    /// Fanuc's G54.1, with its P.
    Extended(u32),
}

/// What is known of a work system's origin along one axis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Origin {
    #[default]
    Unknown,
    InFrame(f64),
    OnMachine(f64),
}

/// The offsets along one axis.
#[derive(Clone, Debug, Default, PartialEq)]
struct AxisOffsets {
    /// The origin of the work system in use, in the frame.
    work: f64,
    /// What G92 or G52 adds to that. They share it, as on LinuxCNC.
    local: f64,
    /// Whether a G92 at an unknown place has added more, which the frame has absorbed.
    has_hidden_local: bool,
    /// The machine's zero in the frame, once a G10 L2 has shown it.
    machine_zero: Option<f64>,
    /// The systems that are not in use.
    others: BTreeMap<WorkSystem, Origin>,
    /// Whether the frame has been given up since that was last asked.
    has_new_frame: bool,
}

impl AxisOffsets {
    /// Forgets what was known in the old frame.
    fn start_new_frame(&mut self) {
        self.work = 0.0;
        self.machine_zero = None;
        (self.others).retain(|_, origin| matches!(origin, Origin::OnMachine(_)));
        self.has_new_frame = true;
    }

    fn use_origin(&mut self, origin: Origin) {
        match (origin, self.machine_zero) {
            (Origin::InFrame(work), _) => self.work = work,
            (Origin::OnMachine(work), Some(zero)) => self.work = zero + work,
            (Origin::OnMachine(work), None) => {
                self.start_new_frame();
                self.machine_zero = Some(-work);
            }
            (Origin::Unknown, _) => self.start_new_frame(),
        }
    }

    fn origin_in_use(&self) -> Origin {
        match self.machine_zero {
            Some(zero) => Origin::OnMachine(self.work - zero),
            None => Origin::InFrame(self.work),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Offsets {
    /// `None` until the program names one. It is then taken to be G54.
    system: Option<WorkSystem>,
    axes: [AxisOffsets; AXIS_COUNT],
}

impl Offsets {
    /// The work system that the program last named.
    pub(crate) fn system(&self) -> Option<WorkSystem> {
        self.system
    }

    /// The program's zero, in the fixed frame.
    pub(crate) fn origin(&self, axis: usize) -> f64 {
        self.axes[axis].work + self.axes[axis].local
    }

    pub(super) fn system_in_use(&self) -> WorkSystem {
        self.system.unwrap_or(WorkSystem::Standard(1))
    }

    /// Where a G53 coordinate is in the frame, if that is known.
    pub(super) fn machine_to_frame(&self, axis: usize, coordinate: f64) -> Option<f64> {
        Some(self.axes[axis].machine_zero? + coordinate)
    }

    /// G54 to G59.3.
    pub(super) fn select(&mut self, system: WorkSystem, position: &mut Coordinates) {
        let old = self.system_in_use();
        self.system = Some(system);
        if system == old {
            return;
        }
        for (offsets, coordinate) in self.axes.iter_mut().zip(position) {
            offsets.others.insert(old, offsets.origin_in_use());
            let origin = offsets.others.remove(&system).unwrap_or_default();
            offsets.use_origin(origin);
            coordinate.take_if(|_| offsets.has_new_frame);
        }
    }

    /// G10 L2: a system's origin is at `value` on the machine.
    pub(super) fn set_origin(
        &mut self,
        system: WorkSystem,
        axis: usize,
        value: f64,
        coordinate: &mut Option<f64>,
    ) {
        let is_in_use = system == self.system_in_use();
        let offsets = &mut self.axes[axis];
        if is_in_use {
            offsets.use_origin(Origin::OnMachine(value));
            coordinate.take_if(|_| offsets.has_new_frame);
        } else {
            offsets.others.insert(system, Origin::OnMachine(value));
        }
    }

    /// G10 L20: in a system, the tool is at `value`.
    pub(super) fn set_origin_by_tool(
        &mut self,
        system: WorkSystem,
        axis: usize,
        value: f64,
        coordinate: &mut Option<f64>,
    ) {
        let is_in_use = system == self.system_in_use();
        let offsets = &mut self.axes[axis];
        let work = coordinate.map(|here| here - value - offsets.local);
        let origin = work.map_or(Origin::Unknown, Origin::InFrame);
        if is_in_use {
            offsets.use_origin(origin);
            coordinate.get_or_insert(value + offsets.local);
        } else {
            offsets.others.insert(system, origin);
        }
    }

    /// G92: the tool is at `value`.
    pub(super) fn set_position(&mut self, axis: usize, value: f64, coordinate: &mut Option<f64>) {
        let offsets = &mut self.axes[axis];
        if let Some(here) = *coordinate {
            offsets.local = here - value - offsets.work;
            return;
        }
        offsets.start_new_frame();
        offsets.local = 0.0;
        offsets.has_hidden_local = true;
        *coordinate = Some(value);
    }

    /// G52, and G92.1 with a `value` of 0.
    pub(super) fn set_local(&mut self, axis: usize, value: f64, coordinate: &mut Option<f64>) {
        let offsets = &mut self.axes[axis];
        if std::mem::take(&mut offsets.has_hidden_local) {
            offsets.start_new_frame();
            *coordinate = None;
        }
        offsets.local = value;
    }

    /// The axes that have got a new frame since the last call.
    pub(super) fn take_new_frames(&mut self) -> [bool; AXIS_COUNT] {
        (self.axes.each_mut()).map(|offsets| std::mem::take(&mut offsets.has_new_frame))
    }
}
