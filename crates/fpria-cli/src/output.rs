//! Everything that is written: replies, warnings and the status line.

use crate::{describe, trace};
use fpria::{Answer, Channel, Reason, Report};
use fpria_smtlib::{Position, quote_string};
use serde_json::json;
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

const BUFFER: usize = 1 << 16;

/// An error in the input.
pub struct Fault {
    file: String,
    position: Option<Position>,
    message: String,
}

impl Fault {
    pub fn at(file: &str, error: fpria_smtlib::Error) -> Self {
        Self { file: file.to_owned(), position: Some(error.position), message: error.message }
    }

    pub fn in_file(file: &str, cause: impl Display) -> Self {
        Self { file: file.to_owned(), position: None, message: cause.to_string() }
    }
}

impl Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.position.map(|position| format!(":{position}")).unwrap_or_default();
        write!(out, "(error {})", quote_string(&format!("{}{place}: {}", self.file, self.message)))
    }
}

/// Writes and flushes. Once nobody reads any more, the program ends quietly.
pub fn emit(channel: &Channel, text: &str) {
    let written = match channel {
        Channel::Stdout => {
            io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())
        }
        Channel::Stderr => io::stderr().write_all(text.as_bytes()),
        Channel::File(path) => std::fs::File::options()
            .append(true)
            .open(path)
            .and_then(|mut file| file.write_all(text.as_bytes())),
    };
    match written {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => {
            let _ = writeln!(io::stderr(), "fpria-cli: cannot write the output: {error}");
            std::process::exit(1);
        }
    }
}

pub fn print_and_exit(text: &str, status: i32) -> ! {
    emit(&Channel::Stdout, text);
    std::process::exit(status)
}

/// The state of a session's output, which the watchdog shares.
pub struct Output {
    pub regular: Channel,
    pub diagnostic: Channel,
    pub json: bool,
    pub with_model: bool,
    pub with_trace: bool,
    /// Where to draw a trace.
    pub plot: Option<PathBuf>,
    pub quiet: bool,
    /// Something has been asserted or asked since the last verdict.
    pub owes_verdict: bool,
    /// When the check in progress began.
    pub checking_since: Option<Instant>,
    pub last_verdict: Instant,
    pub had_error: bool,
    pub shows_status: bool,
}

static OUTPUT: Mutex<Option<Output>> = Mutex::new(None);

pub fn lock() -> MutexGuard<'static, Option<Output>> {
    OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does something with the session's output, once there is one.
pub fn with(action: impl FnOnce(&mut Output)) {
    if let Some(output) = lock().as_mut() {
        action(output);
    }
}

impl Output {
    fn line(&mut self, text: impl Display) {
        self.clear_status();
        emit(&self.regular, &format!("{text}\n"));
    }

    pub fn reply(&mut self, text: &str) {
        if self.json { self.line(json!({ "reply": text })) } else { self.line(text) }
    }

    pub fn fault(&mut self, fault: &Fault) {
        self.had_error = true;
        let (line, column) =
            fault.position.map(|position| (position.line, position.column)).unzip();
        if self.json {
            self.line(json!({ "error": { "file": fault.file, "line": line, "column": column, "message": fault.message } }));
        } else {
            self.line(fault);
        }
    }

    pub fn verdict(&mut self, answer: &Answer, report: &Report) {
        self.verdict_as(&answer.to_string(), answer, report);
    }

    /// Z3's `query` is `sat` if its goal can be derived, so if the clauses are refuted.
    pub fn query_verdict(&mut self, answer: &Answer, report: &Report) {
        let word = match answer {
            Answer::Sat(_) => "unsat",
            Answer::Unsat => "sat",
            Answer::Unknown(_) => "unknown",
        };
        self.verdict_as(word, answer, report);
    }

    fn verdict_as(&mut self, word: &str, answer: &Answer, report: &Report) {
        let elapsed = std::mem::replace(&mut self.last_verdict, Instant::now()).elapsed();
        (self.owes_verdict, self.checking_since) = (false, None);
        let shown = report.trace.as_ref().filter(|_| self.with_trace);
        if self.json {
            let mut object = describe::as_json(answer, report, elapsed, self.with_model);
            object["result"] = word.into();
            let mut text = object.to_string();
            let end = text.split_off(text.len() - 1) + "\n";
            let field = shown
                .map(|it| [r#","trace":"#.to_owned()].into_iter().chain(trace::json_parts(it)));
            self.in_parts([text].into_iter().chain(field.into_iter().flatten()).chain([end]));
        } else if let (Answer::Sat(model), true) = (answer, self.with_model) {
            self.line(format_args!("{word}\n{model:#}"));
        } else {
            self.line(word);
            self.in_parts(shown.into_iter().flat_map(trace::lines));
        }
        self.draw(answer, report);
        // A failure is always told, but a missing backend only when it might have helped.
        let is_unknown = matches!(answer, Answer::Unknown(_));
        let mut troubles: Vec<&Reason> =
            report.attempts.iter().filter_map(|attempt| attempt.stopped.as_ref()).collect();
        troubles.retain(|reason| match reason {
            Reason::NoBackend(_) => is_unknown,
            _ => matches!(reason, Reason::Backend(_) | Reason::Internal(_)),
        });
        troubles.dedup_by_key(|reason| std::mem::discriminant(*reason));
        troubles.into_iter().for_each(|reason| self.warn(reason));
        report
            .loop_attempts()
            .filter(|_| is_unknown)
            .into_iter()
            .for_each(|tried| self.warn(tried));
    }

    /// Writes a text that may be too long to hold.
    fn in_parts(&mut self, parts: impl Iterator<Item = String>) {
        self.clear_status();
        let mut text = String::new();
        for part in parts {
            text += &part;
            if text.len() > BUFFER {
                emit(&self.regular, &std::mem::take(&mut text));
            }
        }
        if !text.is_empty() {
            emit(&self.regular, &text);
        }
    }

    fn draw(&mut self, answer: &Answer, report: &Report) {
        match (self.plot.clone(), &report.trace) {
            (Some(path), Some(found)) => {
                if let Err(error) = std::fs::write(&path, trace::plot::draw(found)) {
                    self.fault(&Fault::in_file(
                        &path.display().to_string(),
                        format!("cannot write the plot: {error}"),
                    ));
                }
            }
            (Some(_), None) => self.warn("there is no trace to plot"),
            (None, None) if self.with_trace && matches!(answer, Answer::Unsat) => {
                self.warn("there is no trace to print")
            }
            _ => {}
        }
    }

    fn warn(&mut self, message: impl Display) {
        if !self.quiet {
            self.clear_status();
            emit(&self.diagnostic, &format!("; fpria-cli: {message}\n"));
        }
    }

    pub fn show_status(&mut self, text: &str) {
        self.shows_status = true;
        emit(&Channel::Stderr, &format!("\r{text}\x1b[K"));
    }

    fn clear_status(&mut self) {
        if std::mem::take(&mut self.shows_status) {
            emit(&Channel::Stderr, "\r\x1b[K");
        }
    }

    /// Ends the program, without the cost of freeing its memory.
    pub fn exit(&mut self) -> ! {
        self.clear_status();
        std::process::exit(self.had_error.into())
    }
}

/// Sends the log to the diagnostic channel. Nothing may log while it holds the output.
pub struct Log;

impl Write for Log {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        with(|output| emit(&output.diagnostic, &String::from_utf8_lossy(bytes)));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
