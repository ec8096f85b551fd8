//! How much memory a family of processes uses.

/// The resident memory of a process and its descendants. It is 0 where there is no `/proc`.
pub fn resident_bytes(process: u32) -> u64 {
    let read = |path: String| std::fs::read_to_string(path).unwrap_or_default();
    let status = read(format!("/proc/{process}/status"));
    let own = status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse::<u64>().ok()
    });
    let threads =
        std::fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    let children: String =
        threads.map(|thread| read(format!("{}/children", thread.path().display()))).collect();
    own.unwrap_or(0) * 1024
        + children
            .split_whitespace()
            .filter_map(|child| child.parse().ok())
            .map(resident_bytes)
            .sum::<u64>()
}
