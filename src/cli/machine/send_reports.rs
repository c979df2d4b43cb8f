//! The tables of `dnc-send --status` and `--list-ports`.

use std::io::{self, Write};
use std::path::Path;

use serialport::{SerialPortInfo, SerialPortType};

use crate::cli::Error;
use crate::send::{Firmware, Report};
use crate::stream::Precision;

const STATUS_HEADER: &str = "state,x,y,z,machine_x,machine_y,machine_z,g92_x,g92_y,g92_z,\
                             tool_length,modes,firmware,version,planner_blocks,buffer_bytes";
const PORTS_HEADER: &str = "port,usb_id,maker,product,serial_number";

/// A header and one row, in millimetres. What is not known is left empty.
pub(super) fn write_status(
    report: &Report,
    precision: Precision,
    out: &mut impl Write,
) -> io::Result<()> {
    let controller = &report.controller;
    let offsets = &controller.offsets;
    let mut row = vec![report.state.clone()];
    for point in [&report.work_position, &controller.position, &offsets.g92] {
        row.extend((0..3).map(|axis| length(point.get(axis), precision)));
    }
    row.push(length(offsets.tool_length.get(2), precision));
    row.push(controller.modes.clone());
    row.push(name_of(controller.firmware).to_owned());
    row.push(controller.version.clone());
    for size in [controller.planner_blocks, controller.buffer_bytes] {
        row.push(size.map(|size| size.to_string()).unwrap_or_default());
    }
    write_table(STATUS_HEADER, [row], out)
}

/// No controller reports more than five decimals, so any more come of the arithmetic.
fn length(value: Option<&f64>, precision: Precision) -> String {
    match value {
        Some(value) => precision.of((value * 1e5).round() / 1e5 + 0.0).to_string(),
        None => String::new(),
    }
}

fn name_of(firmware: Firmware) -> &'static str {
    match firmware {
        Firmware::OldGrbl | Firmware::Grbl => "Grbl",
        Firmware::GrblHal => "grblHAL",
        Firmware::FluidNc => "FluidNC",
        Firmware::Unknown => "",
    }
}

/// A row for each serial port. None is opened, as that would restart an Arduino.
pub(super) fn write_ports(out: &mut impl Write) -> Result<(), Error> {
    let mut ports = find_ports()
        .map_err(|error| Error::failed(format!("cannot list the ports: {error}; look in /dev")))?;
    ports.sort_by(|one, other| one.port_name.cmp(&other.port_name));
    Ok(write_table(
        PORTS_HEADER,
        ports.into_iter().map(port_row),
        out,
    )?)
}

fn find_ports() -> serialport::Result<Vec<SerialPortInfo>> {
    // The search would panic without it, as in some containers.
    if cfg!(target_os = "linux") {
        Path::new("/sys/class/tty").read_dir()?;
    }
    serialport::available_ports()
}

fn port_row(port: SerialPortInfo) -> Vec<String> {
    let mut row = vec![port.port_name];
    if let SerialPortType::UsbPort(usb) = port.port_type {
        row.push(format!("{:04x}:{:04x}", usb.vid, usb.pid));
        let texts = [usb.manufacturer, usb.product, usb.serial_number];
        row.extend(texts.map(Option::unwrap_or_default));
    }
    row.resize(PORTS_HEADER.split(',').count(), String::new());
    row
}

fn write_table(
    header: &str,
    rows: impl IntoIterator<Item = Vec<String>>,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(header.split(','))?;
    for row in rows {
        table.write_record(row)?;
    }
    table.flush()
}

#[cfg(test)]
mod tests {
    use serialport::UsbPortInfo;

    use super::*;

    #[test]
    fn a_port_has_what_usb_tells_of_it_as_text() {
        let usb = SerialPortType::UsbPort(UsbPortInfo {
            vid: 0x2341,
            pid: 0x43,
            serial_number: None,
            manufacturer: Some("Boards, Inc.".into()),
            product: Some("Uno".into()),
        });
        let ports = [
            ("/dev/ttyACM0", usb),
            ("/dev/ttyS0", SerialPortType::Unknown),
        ];
        let rows = ports.map(|(name, port_type)| {
            port_row(SerialPortInfo {
                port_name: name.into(),
                port_type,
            })
        });
        let mut text = Vec::new();
        write_table(PORTS_HEADER, rows, &mut text).unwrap();
        let rows = "/dev/ttyACM0,2341:0043,\"Boards, Inc.\",Uno,\n/dev/ttyS0,,,,\n";
        assert_eq!(text, format!("{PORTS_HEADER}\n{rows}").into_bytes());
    }
}
