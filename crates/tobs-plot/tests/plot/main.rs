//! Pictures, read back as a viewer would read them. The page is tested in a browser: see `page/test`.

mod algorithm;
mod figures;
mod fleets;
mod labels;
mod large;
mod layout;
mod snapshots;
mod support;
mod text;
mod trips;
mod wavefront;
mod zones;
