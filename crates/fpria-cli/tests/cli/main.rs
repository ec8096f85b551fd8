//! The program, run as a user would. One test binary keeps the build short.

mod bound;
mod cases;
mod clients;
mod faults;
mod horn;
mod usage;

use std::io::Write;
use std::process::{Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_fpria-cli");

struct Run {
    stdout: String,
    stderr: String,
    status: Option<i32>,
}

impl Run {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(self.stdout.lines().next().unwrap_or_default()).unwrap()
    }
}

fn fpria(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments.split_whitespace());
    command
}

/// The program on a machine where no backend is installed.
fn bare(arguments: &str) -> Command {
    let mut command = fpria(arguments);
    command.env_clear().env("XDG_DATA_HOME", "/nonexistent");
    command
}

fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A program that stops early need not read everything.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { stdout: text(output.stdout), stderr: text(output.stderr), status: output.status.code() }
}

/// No engine proves this soon: 2¹²⁷ − 1 has no two factors of 64 bits.
const HARD: &str = "(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
    (assert (= (bvmul ((_ zero_extend 64) x) ((_ zero_extend 64) y)) #x7fffffffffffffffffffffffffffffff))
    (check-sat)";

/// True, but ranges alone do not show it.
const MONOTONE: &str = include_str!("../cases/users/mul-monotone.smt2");
