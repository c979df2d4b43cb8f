//! A serial port or a TCP connection, as a stream of bytes.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::termios::{self, ControlModes, OptionalActions};
use serialport::{ClearBuffer, FlowControl, SerialPort};

use super::error::SendError;
use super::settings::{Connection, Endpoint, Protocol};
use crate::diagnostic::Remedy;

/// A read or a write that can do nothing within its `wait` fails with `TimedOut` or `WouldBlock`.
pub(super) trait Wire {
    /// Gives 0 if the other end has closed.
    fn read_within(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize>;

    fn write_within(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize>;

    fn is_network(&self) -> bool;

    /// How many written bytes a serial port's driver still holds.
    fn queued_bytes(&self) -> usize {
        0
    }

    /// Takes back the bytes that the driver still holds.
    fn discard_queued(&mut self) {}

    /// Whether CTS is on. Where there is no such line, a full buffer holds the flow back instead.
    fn clear_to_send(&mut self) -> bool {
        true
    }

    /// Has DTR stay on when the port is closed. An Arduino restarts when DTR comes on, and so would
    /// forget its position as the port is opened again.
    fn keep_board_running(&mut self) {}
}

pub(super) fn open(
    endpoint: &Endpoint,
    connection: &Connection,
) -> Result<Box<dyn Wire>, SendError> {
    match endpoint {
        Endpoint::Serial(device) => match Serial::open(device, connection) {
            Ok(serial) => Ok(Box::new(serial)),
            Err(error) => Err(SendError::with_remedy(
                format!("cannot open {device}: {error}"),
                Remedy::CheckPort,
            )),
        },
        Endpoint::Tcp(address) => match Tcp::connect(address, connection.timeout()) {
            Ok(tcp) => Ok(Box::new(tcp)),
            Err(error) => Err(SendError::new(
                format!("cannot connect to {address}: {error}"),
                "check the HOST:PORT and the network",
            )),
        },
    }
}

struct Serial {
    port: Box<dyn SerialPort>,
    /// The same device, for a setting that `port` has no way to change.
    terminal: Option<OwnedFd>,
}

impl Serial {
    fn open(device: &str, connection: &Connection) -> serialport::Result<Self> {
        // XON and XOFF are never left to the driver. Many USB adapters ignore them, and the driver
        // does not know them when they have a parity bit.
        let flow_control = if connection.protocol() == Protocol::RtsCts {
            FlowControl::Hardware
        } else {
            FlowControl::None
        };
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        let terminal = rustix::fs::open(device, flags, Mode::empty()).ok();
        let framing = connection.framing();
        let port = serialport::new(device, connection.baud())
            .flow_control(flow_control)
            .dtr_on_open(true)
            .data_bits(framing.data)
            .parity(framing.parity)
            .stop_bits(framing.stop)
            .open()?;
        Ok(Self { port, terminal })
    }
}

impl Wire for Serial {
    fn read_within(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        self.port.set_timeout(wait)?;
        self.port.read(buffer)
    }

    fn write_within(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize> {
        self.port.set_timeout(wait)?;
        self.port.write(bytes)
    }

    fn is_network(&self) -> bool {
        false
    }

    fn queued_bytes(&self) -> usize {
        self.port.bytes_to_write().unwrap_or(0) as usize
    }

    fn discard_queued(&mut self) {
        let _ = self.port.clear(ClearBuffer::Output);
    }

    fn clear_to_send(&mut self) -> bool {
        self.port.read_clear_to_send().unwrap_or(true)
    }

    fn keep_board_running(&mut self) {
        if let Some(terminal) = &self.terminal
            && let Ok(mut settings) = termios::tcgetattr(terminal)
        {
            settings.control_modes.remove(ControlModes::HUPCL);
            let _ = termios::tcsetattr(terminal, OptionalActions::Now, &settings);
        }
    }
}

struct Tcp {
    stream: TcpStream,
}

impl Tcp {
    /// Tries each of the host's addresses in turn.
    fn connect(host_and_port: &str, timeout: Duration) -> io::Result<Self> {
        let mut last_error = io::Error::other("the host has no address");
        for address in host_and_port.to_socket_addrs()? {
            match TcpStream::connect_timeout(&address, timeout) {
                Ok(stream) => {
                    stream.set_nodelay(true)?;
                    stream.set_nonblocking(true)?;
                    return Ok(Self { stream });
                }
                Err(error) => last_error = error,
            }
        }
        Err(last_error)
    }

    /// This uses `poll`, because a socket's own time-outs are too coarse to pace a drip feed by.
    fn wait_for(&self, event: PollFlags, wait: Duration) -> io::Result<()> {
        let wait = Timespec::try_from(wait).map_err(io::Error::other)?;
        poll(&mut [PollFd::new(&self.stream, event)], Some(&wait))?;
        Ok(())
    }
}

impl Wire for Tcp {
    fn read_within(&mut self, buffer: &mut [u8], wait: Duration) -> io::Result<usize> {
        self.wait_for(PollFlags::IN, wait)?;
        self.stream.read(buffer)
    }

    fn write_within(&mut self, bytes: &[u8], wait: Duration) -> io::Result<usize> {
        self.wait_for(PollFlags::OUT, wait)?;
        self.stream.write(bytes)
    }

    fn is_network(&self) -> bool {
        true
    }
}
