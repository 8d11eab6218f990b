//! What the caller decides about a ROS map.

/// What the pixels of a ROS map are that are neither free nor occupied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unknown {
    /// Obstacles.
    #[default]
    Blocked,
    /// Free floor.
    Free,
}

/// What a ROS map is read for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MapRole {
    /// It is the scene.
    Floor,
    /// It is added to another ROS map. As in Nav2's keep-out filter, its unknown pixels do not restrict.
    Mask,
    /// It is added to a scene of another format. It is read as a mask, but may have been meant as the floor.
    PresumedMask,
}
