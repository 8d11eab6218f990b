//! How a run ends.

use std::fmt::{self, Display};

use tobs::Stopped;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Done = 0,
    /// The goal is unreachable, the fleet has no plan, or the path is illegal.
    No = 1,
    BadInput = 2,
    Stopped = 3,
}

/// Why a command gives no answer.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The place, the cause and the remedy.
    Input(String),
    Stopped(Stopped),
}

impl Failure {
    pub(crate) fn input(message: impl Display) -> Failure {
        Failure::Input(message.to_string())
    }

    pub(crate) fn exit(&self) -> Exit {
        match self {
            Failure::Input(_) => Exit::BadInput,
            Failure::Stopped(_) => Exit::Stopped,
        }
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Input(message) => f.write_str(message),
            Failure::Stopped(Stopped::Time) => f.write_str("the time limit ran out; raise --time-limit"),
            Failure::Stopped(Stopped::Memory) => {
                f.write_str("the memory limit was reached; raise --memory-limit, or free some memory")
            }
            Failure::Stopped(cause) => cause.fmt(f),
        }
    }
}

impl std::error::Error for Failure {}

impl From<Stopped> for Failure {
    fn from(cause: Stopped) -> Failure {
        Failure::Stopped(cause)
    }
}

impl From<tobs_io::Error> for Failure {
    fn from(error: tobs_io::Error) -> Failure {
        match error.kind() {
            tobs_io::ErrorKind::Stopped(cause) => Failure::Stopped(cause),
            _ => Failure::input(error),
        }
    }
}
