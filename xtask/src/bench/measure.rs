//! Runs one command under limits, and measures it together with its children.

use super::results::{Limits, Outcome, Usage};
use anyhow::{Context, Result};
use fpria_backend::resident_bytes;
use std::fs;
use std::io::{Read, Seek};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const SAMPLING_PERIOD: Duration = Duration::from_millis(20);

pub fn run(command: Command, limits: Limits) -> Result<Usage> {
    Ok(capture(command, limits)?.0)
}

/// With the start of what the command printed.
pub fn capture(mut command: Command, limits: Limits) -> Result<(Usage, String)> {
    let mut replies = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(replies.try_clone()?).stderr(Stdio::null());
    keep_in_family(&mut command);
    let start = Instant::now();
    let leader = command.spawn().with_context(|| format!("cannot start {command:?}"))?.id() as i32;
    let (finished, on_finish) = mpsc::channel::<()>();
    let watcher = std::thread::spawn(move || watch(leader, start, limits, &on_finish));
    let mut spent = reap(leader).context("lost track of the solver's process")?;
    let wall = start.elapsed().as_secs_f64();
    drop(finished);
    kill_group(leader);
    while let Some(orphan) = find_orphan(leader).and_then(kill_and_reap) {
        spent.cpu += orphan.cpu;
        spent.megabytes = spent.megabytes.max(orphan.megabytes);
    }
    let megabytes = spent.megabytes.max(watcher.join().unwrap_or(0.0));

    let mut text = Vec::new();
    replies.rewind()?;
    replies.take(1 << 24).read_to_end(&mut text)?;
    let text = String::from_utf8_lossy(&text).into_owned();
    let outcome = if megabytes > limits.megabytes as f64 {
        Outcome::MemoryOut
    } else if wall >= limits.seconds {
        Outcome::Timeout
    } else {
        first_reply(&text)
    };
    let rounded = |value: f64, scale: f64| (value * scale).round() / scale;
    let usage = Usage {
        outcome,
        wall: rounded(wall, 1e5),
        cpu: rounded(spent.cpu, 1e5),
        megabytes: rounded(megabytes, 10.0),
    };
    Ok((usage, text))
}

/// A verdict that follows an error is about some other formula, so the error counts.
fn first_reply(output: &str) -> Outcome {
    let reply = output.lines().find_map(|line| match line.trim() {
        "sat" => Some(Outcome::Sat),
        "unsat" => Some(Outcome::Unsat),
        // cvc5's library adds its reason.
        other if other == "unknown" || other.starts_with("unknown (") => Some(Outcome::Unknown),
        other => other.starts_with("(error").then_some(Outcome::Error),
    });
    reply.unwrap_or(Outcome::Error)
}

/// Enforces the limits until the run ends, and returns the most megabytes seen at once.
fn watch(leader: i32, start: Instant, limits: Limits, on_finish: &Receiver<()>) -> f64 {
    let mut peak = 0.0_f64;
    while on_finish.recv_timeout(SAMPLING_PERIOD) == Err(RecvTimeoutError::Timeout) {
        peak = peak.max(resident_bytes(leader as u32) as f64 / f64::from(1 << 20));
        if peak > limits.megabytes as f64 || start.elapsed().as_secs_f64() >= limits.seconds {
            kill_group(leader);
        }
    }
    peak
}

/// Makes the command die with us, and its orphans become our children so that their time counts.
/// It leads a Unix session, which marks even the children that start a process group of their own.
fn keep_in_family(command: &mut Command) {
    // SAFETY: these system calls take plain integers, and are allowed between `fork` and `exec`.
    unsafe {
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1);
        command.pre_exec(|| {
            libc::setsid();
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
}

/// A process that `leader` left behind, running or not. Only Linux hands them to us.
fn find_orphan(leader: i32) -> Option<i32> {
    let threads = fs::read_dir("/proc/self/task").ok()?.flatten();
    let children: String =
        threads.flat_map(|thread| fs::read_to_string(thread.path().join("children"))).collect();
    // SAFETY: `getsid` touches no memory of ours.
    let is_orphan = |&child: &i32| unsafe { libc::getsid(child) } == leader;
    children.split_whitespace().flat_map(str::parse).find(is_orphan)
}

fn kill_and_reap(child: i32) -> Option<Spent> {
    // SAFETY: `kill` touches no memory of ours.
    unsafe { libc::kill(child, libc::SIGKILL) };
    reap(child)
}

fn kill_group(leader: i32) {
    // SAFETY: `kill` touches no memory of ours.
    unsafe { libc::kill(-leader, libc::SIGKILL) };
}

struct Spent {
    cpu: f64,
    megabytes: f64,
}

fn reap(child: i32) -> Option<Spent> {
    // SAFETY: all zeros is a valid `rusage`, and `wait4` writes only to that live local.
    let (process, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child, std::ptr::null_mut(), 0, &mut usage), usage)
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let units_per_megabyte = if cfg!(target_os = "macos") { 1 << 20 } else { 1 << 10 };
    (process > 0).then(|| Spent {
        cpu: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        megabytes: usage.ru_maxrss as f64 / f64::from(units_per_megabyte),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(script: &str, seconds: f64, megabytes: u64) -> Outcome {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        run(command, Limits { seconds, megabytes }).unwrap().outcome
    }

    #[test]
    fn outcomes_are_told_apart() {
        assert_eq!(outcome("echo sat", 60.0, 1000), Outcome::Sat);
        assert_eq!(outcome("echo success; echo unsat", 60.0, 1000), Outcome::Unsat);
        assert_eq!(outcome("echo unknown", 60.0, 1000), Outcome::Unknown);
        assert_eq!(outcome("echo '(error \"x\")'; echo sat", 60.0, 1000), Outcome::Error);
        assert_eq!(outcome("echo 'unknown (INCOMPLETE)'", 60.0, 1000), Outcome::Unknown);
        assert_eq!(outcome("exit 3", 60.0, 1000), Outcome::Error);
        assert_eq!(outcome("sleep 100; echo sat", 0.1, 1000), Outcome::Timeout);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_child_in_another_group_counts_and_is_stopped() {
        // The child spins until the kernel says that it has used a second, and then lingers.
        let script = r#"set -m
            (trap 'break' XCPU; ulimit -St 1; while :; do :; done
             ulimit -St unlimited; echo $BASHPID >"$0"; exec sleep 100) &
            until [ -s "$0" ]; do sleep 0.1; done"#;
        let note = tempfile::NamedTempFile::new().unwrap();
        let mut command = Command::new("bash");
        command.args(["-c", script]).arg(note.path());
        let usage = run(command, Limits { seconds: 60.0, megabytes: 1000 }).unwrap();
        let child = fs::read_to_string(note.path()).unwrap();
        assert!(usage.cpu > 0.9, "{usage:?}");
        assert!(!fs::exists(format!("/proc/{}", child.trim())).unwrap());
    }

    #[test]
    fn the_memory_of_children_counts() {
        let hoarder = "head -c 300000000 /dev/zero | tail -c 300000000 >/dev/null; echo sat";
        assert_eq!(outcome(hoarder, 60.0, 150), Outcome::MemoryOut);
    }
}
