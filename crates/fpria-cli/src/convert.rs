//! `encode` and `translate`.

use crate::Input;
use crate::arguments::{Cli, Encode, Mode, Target, Translate};
use crate::output::{Fault, print_and_exit};
use clap::CommandFactory;
use fpria::{Error, Query};
use std::path::Path;

pub fn encode(arguments: &Encode) -> ! {
    convert(arguments.file.as_deref(), |query| {
        query.encode(arguments.mode.into(), arguments.precision)
    })
}

pub fn translate(arguments: &Translate) -> ! {
    if arguments.to == Target::Fpa && (arguments.mode.is_some() || arguments.precision.is_some()) {
        Cli::command()
            .error(clap::error::ErrorKind::ArgumentConflict, "--mode and --precision need --to ria")
            .exit();
    }
    convert(arguments.file.as_deref(), |query| {
        let floats = query.to_floats(arguments.format, arguments.rounding)?;
        match arguments.to {
            Target::Fpa => Ok(floats.to_string()),
            Target::Ria => {
                floats.encode(arguments.mode.unwrap_or(Mode::Weak).into(), arguments.precision)
            }
        }
    })
}

/// Prints one self-contained script for each check of the input.
fn convert(path: Option<&Path>, script: impl Fn(&Query) -> Result<String, Error>) -> ! {
    let Input { name, source } = Input::open(path);
    let fault = |error: Error| match error {
        Error::Input(error) => Fault::at(&name, error),
        other => Fault::in_file(&name, other),
    };
    let scripts = source.map_err(|error| Fault::in_file(&name, error)).and_then(|source| {
        Query::read_all(source)
            .and_then(|queries| queries.iter().map(script).collect::<Result<Vec<_>, _>>())
            .map_err(fault)
    });
    match scripts {
        Ok(scripts) => print_and_exit(&scripts.join("(reset)\n"), 0),
        Err(fault) => print_and_exit(&format!("{fault}\n"), 1),
    }
}
