//! What Linux says about memory. Other systems give no figures.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The bytes that a job may use unless its user says otherwise: most of those that are available.
pub fn default_memory_limit() -> Option<usize> {
    Some(available_memory()? / 5 * 4)
}

/// The share of a process's `limit` for one search. A table that doubles then stops its search before memory runs out.
pub fn search_memory(limit: usize) -> usize {
    limit / 3
}

/// The least of the bytes that the machine has free and that the control group and `ulimit` leave.
fn available_memory() -> Option<usize> {
    let limits = read("/proc/self/limits");
    let ulimits = ["Max address space", "Max data size"].map(|name| field(&limits, name));
    let free = field(&read("/proc/meminfo"), "MemAvailable:").map(|kilobytes| kilobytes.saturating_mul(1024));
    let groups =
        read("/proc/self/cgroup").lines().filter_map(|line| group_room(Path::new("/sys/fs/cgroup"), line)).min();
    ulimits.into_iter().chain([free, groups]).flatten().min()
}

/// The most bytes that this process has had resident.
pub fn peak_memory() -> Option<usize> {
    Some(field(&read("/proc/self/status"), "VmHWM:")? * 1024)
}

/// The names under which one version of control groups gives its figures.
struct GroupFiles {
    /// Past any of these the group is killed, or slowed almost to a stop.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The lines of `memory.stat` that count cached files. They are part of the usage, but give way when asked.
    cache: [&'static str; 2],
}

const VERSION_1: GroupFiles = GroupFiles {
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    cache: ["total_active_file ", "total_inactive_file "],
};

const VERSION_2: GroupFiles = GroupFiles {
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    cache: ["active_file ", "inactive_file "],
};

/// A group may run on at or above `memory.high`, so small jobs are still tried there.
const LEAST_ROOM: usize = 16 << 20;

/// The least room that is left in the control group in one `line` of `/proc/self/cgroup`, or in a group above it.
fn group_room(mount: &Path, line: &str) -> Option<usize> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    let files = match controllers {
        "" => VERSION_2,
        _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
        _ => return None,
    };
    Path::new(group).ancestors().filter_map(|group| files.room(&mount.join(controllers).join(group))).min()
}

impl GroupFiles {
    /// What the limit of the group in `folder` leaves beside all that its processes hold, if it has a limit.
    fn room(&self, folder: &Path) -> Option<usize> {
        let number = |file: &str| field(&read(folder.join(file)), "");
        // Version 1 writes "no limit" as a number near 2^63.
        let limit = self.limits.iter().filter_map(|file| number(file)).min().filter(|&limit| limit < usize::MAX / 4)?;
        let statistics = read(folder.join("memory.stat"));
        let cache = self.cache.iter().filter_map(|name| field(&statistics, name)).sum();
        let held = number(self.usage).unwrap_or(0).saturating_sub(cache);
        Some(limit.saturating_sub(held).max(LEAST_ROOM.min(limit)))
    }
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
        assert_eq!(group_room(mount.path(), "0::/jobs/tobs"), Some(5000));
        assert_eq!(group_room(mount.path(), "3:cpu:/jobs/tobs"), None);
    }

    /// The megabytes left to the group in `line`, among files whose numbers are given in megabytes.
    fn megabytes_left(line: &str, files: &[(&str, &str)]) -> Option<usize> {
        let mount = tempfile::tempdir().unwrap();
        for (file, content) in files {
            let file = mount.path().join(file);
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, content.replace('M', "000000")).unwrap();
        }
        group_room(mount.path(), line).map(|bytes| bytes / 1_000_000)
    }

    #[test]
    fn what_a_group_holds_is_not_available_but_its_cache_is() {
        let statistics = "anon 600M\nfile 350M\nshmem 50M\ninactive_file 200M\nactive_file 100M\n";
        let files = [
            ("jobs/memory.max", "1000M"),
            ("jobs/memory.current", "950M"),
            ("jobs/memory.stat", statistics),
            ("jobs/tobs/memory.max", "500M"),
            ("jobs/tobs/memory.current", "10M"),
        ];
        assert_eq!(megabytes_left("0::/jobs/tobs", &files), Some(350));

        let files = [
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/jobs/memory.limit_in_bytes", "1000M"),
            ("memory/jobs/memory.usage_in_bytes", "950M"),
            ("memory/jobs/memory.stat", "inactive_file 1M\ntotal_inactive_file 200M\ntotal_active_file 100M\n"),
        ];
        assert_eq!(megabytes_left("4:memory:/jobs", &files), Some(350));
        assert_eq!(megabytes_left("4:memory:/", &files), None);
    }

    #[test]
    fn the_limit_at_which_a_group_is_slowed_counts_too() {
        let left = |max, current| {
            megabytes_left("0::/", &[("memory.max", max), ("memory.high", "400M"), ("memory.current", current)])
        };
        assert_eq!([left("max", "100M"), left("900M", "100M"), left("300M", "100M")], [300, 300, 200].map(Some));
        assert_eq!(left("max", "450M"), Some(LEAST_ROOM / 1_000_000));
    }
}
