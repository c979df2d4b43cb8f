//! The senders against simulated controllers, in virtual time.
//!
//! Time passes only while a sender waits, so each test takes the same course on any computer.

mod bench;
mod drip;
mod grbl;
mod grbl_origin;
mod grbl_programs;
mod marlin;
mod resume;
#[path = "../../../tests/controllers/simulated/mod.rs"]
mod simulated;
mod world;
