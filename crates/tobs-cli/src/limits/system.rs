//! What Linux says about memory. Other systems give no figures.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The least of the bytes that the machine has free and that the control group and `ulimit` allow.
pub(super) fn available_memory() -> Option<usize> {
    let limits = read("/proc/self/limits");
    let ulimits = ["Max address space", "Max data size"].map(|name| field(&limits, name));
    let free = field(&read("/proc/meminfo"), "MemAvailable:").map(|kilobytes| kilobytes.saturating_mul(1024));
    let groups =
        read("/proc/self/cgroup").lines().filter_map(|line| group_limit(Path::new("/sys/fs/cgroup"), line)).min();
    ulimits.into_iter().chain([free, groups]).flatten().min()
}

/// The most bytes that this process has had resident.
pub(crate) fn peak_memory() -> Option<usize> {
    Some(field(&read("/proc/self/status"), "VmHWM:")? * 1024)
}

/// The least limit of the control group in one `line` of `/proc/self/cgroup`, and of the groups above it.
fn group_limit(mount: &Path, line: &str) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    let file = match controllers {
        "" => "memory.max",
        "memory" => "memory.limit_in_bytes",
        _ => return None,
    };
    let limit = |group: &Path| field(&read(mount.join(controllers).join(group).join(file)), "");
    Path::new(group).ancestors().filter_map(limit).min()
}

fn read(file: impl AsRef<Path>) -> String {
    // These files claim to be empty, and would be read a few bytes at a time.
    let mut text = String::with_capacity(4096);
    File::open(file).and_then(|mut file| file.read_to_string(&mut text)).map_or(String::new(), |_| text)
}

/// The number after `name` on the line that begins with it; `None` for words such as "unlimited".
fn field(text: &str, name: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_group_is_held_to_the_least_limit_above_it() {
        let mount = tempfile::tempdir().unwrap();
        fs::create_dir_all(mount.path().join("jobs/tobs")).unwrap();
        for (group, limit) in [("", "9000\n"), ("jobs", "5000\n"), ("jobs/tobs", "max\n")] {
            fs::write(mount.path().join(group).join("memory.max"), limit).unwrap();
        }
        assert_eq!(group_limit(mount.path(), "0::/jobs/tobs"), Some(5000));
        assert_eq!(group_limit(mount.path(), "3:cpu:/jobs/tobs"), None);
    }
}
