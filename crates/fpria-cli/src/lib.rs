//! The `fpria-cli` program: arguments, output and exit codes. It is a library only so that the
//! Python package can carry it.

mod arguments;
mod bound;
mod compatibility;
mod convert;
mod describe;
mod output;
mod plot;
mod solve;
mod trace;
mod watchdog;

use arguments::{Cli, Task};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

#[doc(hidden)]
pub use bound::describe::as_json as report_as_json;

/// Runs the program with these arguments, its own name first, and ends the process.
#[doc(hidden)]
pub fn main(arguments: Vec<OsString>) {
    match Cli::parse_from(compatibility::normalise(arguments)).task {
        Task::Solve(arguments) => solve::run(&arguments),
        Task::Bound(arguments) => bound::run(&arguments),
        Task::Encode(arguments) => convert::encode(&arguments),
        Task::Translate(arguments) => convert::translate(&arguments),
        Task::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "fpria-cli", &mut script);
            output::print_and_exit(&String::from_utf8_lossy(&script), 0);
        }
    }
}

/// The script to read, and what to call it in messages.
struct Input {
    name: String,
    source: io::Result<Box<dyn Read + Send>>,
}

impl Input {
    fn open(path: Option<&Path>) -> Self {
        match path.filter(|&path| path != Path::new("-")) {
            Some(path) => Self {
                name: path.display().to_string(),
                source: File::open(path).map(|file| Box::new(file) as _),
            },
            None => Self { name: "<stdin>".to_owned(), source: Ok(Box::new(io::stdin())) },
        }
    }
}
