//! The module `fpria._native`. Python builds the terms, and this runs their SMT-LIB text in the process.

use fpria::bound::{Program, Settings};
use fpria::{Float, Format, Options, Reply, RoundingMode};
use fpria_smtlib::{Reader, Tree};
use num_bigint::{BigInt, BigUint};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use std::ffi::OsString;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

pyo3::create_exception!(fpria, Error, PyException, "A fault in a term, a script or a call.");

/// How often Python's signal handlers get to run during long work.
const TICK: Duration = Duration::from_millis(20);

/// Python's own threads may have smaller stacks than the solver is tested with.
const STACK_BYTES: usize = 8 << 20;

fn error(cause: impl ToString) -> PyErr {
    Error::new_err(cause.to_string())
}

/// Does `work` without the GIL. After Ctrl-C it raises `interrupt`, and waits for the work to end.
fn interruptibly<T: Send>(
    python: Python<'_>,
    interrupt: &AtomicBool,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    interrupt.store(false, Ordering::Relaxed);
    python.detach(|| {
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel::<()>();
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(
                scope,
                move || {
                    let _alive = sender;
                    work()
                },
            )?;
            let mut signalled = Ok(());
            while signalled.is_ok()
                && receiver.recv_timeout(TICK) == Err(mpsc::RecvTimeoutError::Timeout)
            {
                signalled = Python::attach(|python| python.check_signals());
            }
            interrupt.store(signalled.is_err(), Ordering::Relaxed);
            let result = worker.join().map_err(|_| error("internal error: the solver panicked"));
            interrupt.store(false, Ordering::Relaxed);
            signalled.and(result)
        })
    })
}

fn read(script: &str) -> PyResult<Vec<Tree>> {
    Reader::new(script.as_bytes()).collect::<Result<_, _>>().map_err(error)
}

/// An SMT-LIB session.
#[pyclass(frozen)]
struct Session {
    session: Mutex<fpria::Session>,
    interrupt: Arc<AtomicBool>,
}

#[pymethods]
impl Session {
    #[new]
    fn new() -> Self {
        let (mut options, interrupt) = (Options::default(), Arc::<AtomicBool>::default());
        options.interrupt = Some(interrupt.clone());
        Self { session: Mutex::new(fpria::Session::new(options)), interrupt }
    }

    /// Runs the commands up to the first that fails, and returns their replies.
    fn run(&self, python: Python<'_>, script: &str) -> PyResult<Vec<String>> {
        let mut guard = self
            .session
            .try_lock()
            .map_err(|_| error("this solver is in use by another thread, or has failed"))?;
        let (session, commands) = (&mut *guard, read(script)?);
        let may_be_long = commands
            .iter()
            .any(|it| ["(check-", "(get-"].iter().any(|start| it.root().text().starts_with(start)));
        let mut work = move || {
            let mut replies = Vec::new();
            for command in &commands {
                match session.execute(command.root()).map_err(|fault| fault.message)? {
                    Reply::Text(text) => replies.push(text),
                    Reply::Answer(answer) => replies.push(answer.to_string()),
                    _ => {}
                }
            }
            Ok::<_, String>(replies)
        };
        if may_be_long { interruptibly(python, &self.interrupt, work)? } else { work() }
            .map_err(error)
    }
}

/// For each expression of a script, the text of its items.
#[pyfunction]
fn parse(script: &str) -> PyResult<Vec<Vec<String>>> {
    let items = |tree: &Tree| {
        tree.root().list().into_iter().flatten().map(|item| item.text().to_owned()).collect()
    };
    Ok(read(script)?.iter().map(items).collect())
}

/// A file's text, from any encoding that the reader takes.
#[pyfunction]
fn decode(data: &[u8]) -> String {
    String::from_utf8(fpria_smtlib::decode(data))
        .unwrap_or_else(|latin1| latin1.as_bytes().iter().map(|&byte| char::from(byte)).collect())
}

/// The bit pattern of the float that is nearest to a fraction.
#[pyfunction]
fn round_to_bits(
    above: BigInt,
    below: BigInt,
    exponent_bits: u32,
    significand_bits: u32,
) -> PyResult<BigUint> {
    let format = Format::new(exponent_bits, significand_bits).map_err(error)?;
    if below == BigInt::ZERO {
        return Err(error("a fraction's denominator is zero"));
    }
    Ok(Float::from_rational(format, RoundingMode::NearestEven, &(above, below).into()).to_bits())
}

/// The report on one FPCore program, as JSON.
#[pyfunction]
fn bound(
    python: Python<'_>,
    text: &[u8],
    name: Option<&str>,
    real_inputs: bool,
    seconds: f64,
) -> PyResult<String> {
    let mut settings = Settings::default();
    settings.real_inputs = real_inputs;
    settings.budget = Duration::try_from_secs_f64(seconds)
        .map_err(|_| error("the timeout is a number of seconds, and not negative"))?;
    let mut programs: Vec<Program> =
        Program::read_all(text).into_iter().collect::<Result<_, _>>().map_err(error)?;
    programs.retain(|program| name.is_none_or(|name| program.name() == name));
    let [program] = &programs[..] else {
        return Err(error(format!(
            "expected one FPCore program, found {}; `name` chooses among several",
            programs.len()
        )));
    };
    let interrupt = AtomicBool::default();
    let work = || program.bound_watched(&settings, &mut |_, _| !interrupt.load(Ordering::Relaxed));
    let report = interruptibly(python, &interrupt, work)?.map_err(error)?;
    Ok(fpria_cli::report_as_json(Some(program.name()), &Ok(report), "").to_string())
}

/// Runs the command line, which ends the process.
#[pyfunction(name = "main")]
fn command_line(python: Python<'_>, arguments: Vec<OsString>) {
    python.detach(|| fpria_cli::main(arguments));
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("Error", module.py().get_type::<Error>())?;
    module.add_class::<Session>()?;
    module.add_function(wrap_pyfunction!(parse, module)?)?;
    module.add_function(wrap_pyfunction!(decode, module)?)?;
    module.add_function(wrap_pyfunction!(round_to_bits, module)?)?;
    module.add_function(wrap_pyfunction!(bound, module)?)?;
    module.add_function(wrap_pyfunction!(command_line, module)?)
}
