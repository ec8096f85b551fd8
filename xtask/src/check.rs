//! `cargo xtask test`: everything that CI runs.

use crate::install::{self, Tool};
use crate::workspace::{cargo, root, run as execute};
use anyhow::Result;
use std::process::Command;

pub fn run() -> Result<()> {
    [Tool::Z3, Tool::Yices, Tool::Cvc4, Tool::Cvc5, Tool::M4]
        .into_iter()
        .try_for_each(Tool::install)?;
    let everything = ["--workspace", "--all-features", "--locked"];
    execute(cargo().args(["fmt", "--all", "--check"]))?;
    execute(cargo().args(["check", "--all-targets"]).args(everything))?;
    execute(
        cargo()
            .args(["clippy", "--all-targets"])
            .args(everything)
            .args(["--", "--deny", "warnings"]),
    )?;
    execute(
        cargo().args(["doc", "--no-deps"]).args(everything).env("RUSTDOCFLAGS", "--deny warnings"),
    )?;
    execute(cargo().arg("test").args(everything).args(["--", "--include-ignored"]))?;
    install::ensure_venv()?;
    execute(&mut Command::new(root().join("ci/python")))
}
