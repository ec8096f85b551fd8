//! A running solver: writes to it and reads from it at once, and obeys the engine's signal.

use crate::spawn::{signal, spawn};
use fpria_engine::{Reason, Signal};
use fpria_smtlib::{Framer, Tree, excerpt};
use std::io;
use std::os::fd::OwnedFd;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::unix::pipe::{Receiver, Sender};
use tokio::runtime::{Builder, Runtime};

/// How often the signal is looked at while the solver thinks.
const TICK: Duration = Duration::from_millis(2);

/// No honest reply is longer.
const MAX_REPLY: usize = 64 << 20;

/// Kills and reaps the child when dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        signal(&self.0, libc::SIGKILL);
        let _ = self.0.wait();
    }
}

struct Pipes {
    input: Sender,
    output: Receiver,
    errors: Receiver,
}

pub struct Process {
    child: Running,
    pipes: Pipes,
    /// Only `None` while being dropped.
    runtime: Option<Runtime>,
    exchanges: u64,
}

impl Drop for Process {
    fn drop(&mut self) {
        // An ordinary drop would panic if the caller happens to be inside another runtime.
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}

impl Process {
    pub fn start(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let runtime = Builder::new_current_thread().enable_all().build()?;
        let mut child = Running(spawn(command)?);
        let taken = |pipe: Option<OwnedFd>| pipe.ok_or(io::Error::from(io::ErrorKind::BrokenPipe));
        let context = runtime.enter();
        let pipes = Pipes {
            input: Sender::from_owned_fd(taken(child.0.stdin.take().map(Into::into))?)?,
            output: Receiver::from_owned_fd(taken(child.0.stdout.take().map(Into::into))?)?,
            errors: Receiver::from_owned_fd(taken(child.0.stderr.take().map(Into::into))?)?,
        };
        drop(context);
        Ok(Self { child, pipes, runtime: Some(runtime), exchanges: 0 })
    }

    /// Sends commands that have exactly one reply, and returns it, or `None` once the engine's
    /// running time reaches `limit`. After anything but a reply the process is of no further use.
    pub fn exchange(
        &mut self,
        commands: &str,
        engine: &Signal,
        limit: Option<Duration>,
    ) -> Result<Option<Tree>, Reason> {
        // The echo proves that the reply belongs to these commands, and that nothing followed it.
        self.exchanges += 1;
        let marker = format!("fpria-{}", self.exchanges);
        let request = format!("{commands}\n(echo \"{marker} \")\n");
        let Self { child, pipes, runtime: Some(runtime), .. } = self else {
            return Err(Reason::Cancelled);
        };
        let mut replies = Replies { marker, ..Replies::default() };
        let mut conversation = || {
            runtime.block_on(async {
                let (mut unsent, mut diagnostics, mut errors_open) = (request.as_bytes(), Vec::new(), true);
                let (mut output, mut errors) = (vec![0; 1 << 16], vec![0; 1 << 16]);
                loop {
                    obey(engine, &child.0)?;
                    if limit.is_some_and(|limit| engine.running_time() >= limit) {
                        return Ok(None);
                    }
                    tokio::select! {
                        // If it stops listening, what it has to say is still of interest.
                        written = pipes.input.write(unsent), if !unsent.is_empty() => unsent = &unsent[written.unwrap_or(unsent.len())..],
                        read = pipes.errors.read(&mut errors), if errors_open => {
                            let length = read.unwrap_or(0);
                            errors_open = length > 0;
                            diagnostics.extend(errors[..length].iter().take(200 - diagnostics.len()));
                        }
                        read = pipes.output.read(&mut output) => match read.unwrap_or(0) {
                            0 => {
                                let length = pipes.errors.try_read(&mut errors).unwrap_or(0);
                                diagnostics.extend(&errors[..length]);
                                let said = excerpt(String::from_utf8_lossy(&diagnostics).trim());
                                return Err(Reason::Backend(format!("ended without a reply. {said}").trim_end().to_owned()));
                            }
                            length => if let Some(reply) = replies.feed(&output[..length]).map_err(Reason::Backend)? {
                                return Ok(Some(reply));
                            },
                        },
                        () = tokio::time::sleep(TICK) => {}
                    }
                }
            })
        };
        if tokio::runtime::Handle::try_current().is_err() {
            return conversation();
        }
        // One runtime cannot block inside another.
        std::thread::scope(|scope| scope.spawn(conversation).join())
            .unwrap_or(Err(Reason::Cancelled))
    }
}

/// Stops the child for as long as its engine is paused.
fn obey(engine: &Signal, child: &Child) -> Result<(), Reason> {
    while engine.is_paused() {
        signal(child, libc::SIGSTOP);
        engine.check()?;
        signal(child, libc::SIGCONT);
    }
    engine.status()
}

#[derive(Default)]
struct Replies {
    framer: Framer,
    marker: String,
    reply: Option<Tree>,
    received: usize,
}

impl Replies {
    /// Returns the reply once the marker has followed it.
    fn feed(&mut self, mut bytes: &[u8]) -> Result<Option<Tree>, String> {
        self.received += bytes.len();
        if self.received > MAX_REPLY {
            return Err("sent a reply without end".to_owned());
        }
        while let Some(parsed) = self.framer.feed(&mut bytes) {
            let tree = parsed.map_err(|error| {
                format!("sent something that is not SMT-LIB ({})", error.message)
            })?;
            let root = tree.root();
            if root.text().trim_matches(['"', ' ']) == self.marker {
                return self.reply.take().map(Some).ok_or_else(|| "gave no reply".to_owned());
            }
            if let Some([head, message]) = root.tuple()
                && head.text() == "error"
            {
                return Err(format!(
                    "reported an error: {}",
                    message.string().unwrap_or_default().chars().take(200).collect::<String>()
                ));
            }
            if let Some(first) = self.reply.replace(tree) {
                return Err(format!(
                    "sent more than was asked for, after `{}`",
                    excerpt(first.root().text())
                ));
            }
        }
        Ok(None)
    }
}
