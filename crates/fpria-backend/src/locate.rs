//! The solvers that can be backends, and where to find them.

use fpria_engine::Reason;
use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Set for every backend, so that an fpria which is installed under a backend's name does not start
/// itself for ever.
const NESTED: &str = "FPRIA_NESTED";

/// A solver that can be a backend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Z3.
    Z3,
    /// cvc5.
    Cvc5,
    /// CVC4.
    Cvc4,
    /// Yices 2.
    Yices,
}

impl Solver {
    /// Every solver, the default first.
    pub const ALL: &[Self] = &[Self::Z3, Self::Yices, Self::Cvc5, Self::Cvc4];

    /// The name that users call it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Z3 => "z3",
            Self::Cvc5 => "cvc5",
            Self::Cvc4 => "cvc4",
            Self::Yices => "yices",
        }
    }

    /// Whether it has a theory of floats of its own. CVC4 is usually built without.
    pub fn knows_floats(self) -> bool {
        matches!(self, Self::Z3 | Self::Cvc5)
    }

    fn program(self) -> &'static str {
        if self == Self::Yices { "yices-smt2" } else { self.name() }
    }

    /// The environment variable that overrides the search.
    fn variable(self) -> String {
        format!("FPRIA_{}", self.name().to_uppercase())
    }

    fn missing(self) -> Reason {
        let name = self.name();
        let install = match self {
            Self::Z3 | Self::Yices => format!("pip install {name}-solver"),
            Self::Cvc5 | Self::Cvc4 => format!("apt install {name}"),
        };
        Reason::NoBackend(format!(
            "no `{}` program was found; get one with `{install}` or `cargo xtask setup {name}`, or put its path in {}",
            self.program(),
            self.variable()
        ))
    }
}

/// Where `cargo xtask setup` installs backends, each in a folder named after its PyPI package.
pub fn data_folder() -> Option<PathBuf> {
    let explicit =
        env::var_os("XDG_DATA_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    Some(explicit.or_else(|| Some(env::home_dir()?.join(".local/share")))?.join("fpria"))
}

/// A solver, and the program to run for it.
#[derive(Clone, Debug)]
pub struct Backend {
    solver: Solver,
    program: PathBuf,
}

fn is_other_program(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
        && path.canonicalize().ok() != env::current_exe().ok()
}

impl Backend {
    /// Uses `program` as this solver.
    pub fn at(solver: Solver, program: impl Into<PathBuf>) -> Self {
        Self { solver, program: program.into() }
    }

    /// Looks in the solver's environment variable, such as `FPRIA_Z3`, then on the `PATH`, then in
    /// the [`data_folder`]. The error says how to get the solver.
    pub fn find(solver: Solver) -> Result<Self, Reason> {
        if env::var_os(NESTED).is_some() {
            return Err(solver.missing());
        }
        let path = env::var_os("PATH").unwrap_or_default();
        let installed =
            data_folder().map(|folder| folder.join(format!("{}-solver/bin", solver.name())));
        let mut candidates = env::split_paths(&path)
            .filter(|folder| folder.is_absolute())
            .chain(installed)
            .map(|folder| folder.join(solver.program()));
        let program = env::var_os(solver.variable())
            .map(PathBuf::from)
            .or_else(|| candidates.find(|each| is_other_program(each)));
        program.map(|program| Self::at(solver, program)).ok_or_else(|| solver.missing())
    }

    /// The first of these solvers that is found, or else how to get Z3.
    pub fn find_any(solvers: impl IntoIterator<Item = Solver>) -> Result<Self, Reason> {
        solvers
            .into_iter()
            .find_map(|solver| Self::find(solver).ok())
            .ok_or_else(|| Solver::Z3.missing())
    }

    /// Which solver this is.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        match self.solver {
            Solver::Z3 => command.args(["-smt2", "-in"]),
            Solver::Cvc5 | Solver::Cvc4 => {
                command.args(["--lang=smt2", "--quiet", "--incremental"])
            }
            Solver::Yices => command.arg("--incremental"),
        };
        command.env(NESTED, "1");
        command
    }
}
