//! `tobs._native`, the private extension module under the Python package. It only converts.
//!
//! The package's own code, in `python/tobs`, checks the arguments and gives the answers their Python types. Single
//! numbers cross as decimal text, and arrays as bytes. `python/tobs/_native.pyi` describes this module.

mod batch;
mod columns;
mod doubts;
mod failure;
mod files;
mod fleet;
mod map;
mod pickle;
mod planner;
mod report;
mod scene;
mod site;
mod subject;
mod values;
mod verdict;
mod work;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<batch::Rows>()?;
    module.add_class::<fleet::Plan>()?;
    module.add_class::<map::Map>()?;
    module.add_class::<planner::Planner>()?;
    module.add_class::<scene::Scene>()?;
    module.add_class::<report::Report>()?;
    module.add_class::<report::Reports>()?;
    module.add_class::<subject::Subject>()?;
    module.add_function(wrap_pyfunction!(values::spelling_of, module)?)?;
    module.add_function(wrap_pyfunction!(files::write_file, module)?)
}
