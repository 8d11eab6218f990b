//! Times as numbers, clock times or dates, read and written back in the same spelling.

mod clock;
mod date;
mod spelling;
mod value;
mod zone;

pub(crate) use clock::DAY;
pub(crate) use date::DayOrders;
pub use spelling::Spelling;
pub use value::Time;
pub(crate) use zone::Zone;
