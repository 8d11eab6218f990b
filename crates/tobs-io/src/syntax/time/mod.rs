//! Times as numbers, clock times or dates, read and written back in the same spelling.

mod clock;
mod date;
mod spelling;
mod value;
mod zone;

pub(crate) use clock::DAY;
pub(crate) use date::DayOrders;
pub use value::Time;
pub(crate) use zone::Zone;

/// A way of writing times. The default is a plain number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spelling(spelling::Style);
