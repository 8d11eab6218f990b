//! How much input is accepted.

/// How deep lists and objects may nest in JSON and YAML. It bounds the readers' recursion, so it is not a setting.
pub(crate) const MAX_NESTING: usize = 100;

/// The bytes of XML in the two parts of a workbook that are held whole. In memory, each can take 256 to 512 MiB.
pub(crate) const MAX_SHARED_STRING_BYTES: usize = 64 << 20;
pub(crate) const MAX_STYLE_BYTES: usize = 4 << 20;

/// The largest inputs that a [`Reader`](crate::Reader) accepts. The defaults are well above real use; a service that
/// reads strangers' files may want them lower.
///
/// ```
/// let mut limits = tobs_io::Limits::default();
/// limits.file_bytes = 1 << 20;
/// let reader = tobs_io::Reader::new().with_limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one file, or in what a workbook or a gzip file unpacks to: 1 GiB.
    pub file_bytes: usize,
    /// Pixels in an image, or cells in a `.map`: 2^28, which is 16,384 by 16,384.
    pub pixels: usize,
    /// Obstacles, queries, points or waypoints from one file: 10 million.
    pub items: usize,
    /// Nodes in a YAML file: 50 million.
    pub yaml_nodes: usize,
    /// Bytes that the aliases of a YAML file stand for, all together: 64 MiB.
    pub yaml_alias_bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            file_bytes: 1 << 30,
            pixels: 1 << 28,
            items: 10_000_000,
            yaml_nodes: 50_000_000,
            yaml_alias_bytes: 64 << 20,
        }
    }
}
