//! One running worker JVM. Dropping it ends the JVM, all that it started and its scratch space.

use super::pool::locked;
use super::protocol::{Configuration, Job, PREFIX, Reply};
use crate::files;
use crate::model::error::{At, Error, Result};
use crate::model::outcome::Crash;
use serde::Serialize;
use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

/// Its folder for temporary files, within its own.
pub const SCRATCH: &str = "tmp";
/// A process that a test started may hold the pipe open, so the JVM's death is polled for as well.
const POLL: Duration = Duration::from_millis(250);
const START_TIME: Duration = Duration::from_secs(120);
const HALT_TIME: Duration = Duration::from_millis(500);
const MOST_LINE_BYTES: u64 = 1 << 30;
const MOST_STRAY_BYTES: usize = 2000;

pub struct Process {
    child: Child,
    stdin: Option<ChildStdin>,
    replies: Receiver<Reply>,
    /// The first of what it printed outside the protocol, which explains a failed start.
    stray_output: Arc<Mutex<String>>,
    dir: PathBuf,
    ready: bool,
    hung: bool,
}

impl Process {
    /// Starts the JVM without waiting for it. It owns `dir` from now on.
    pub fn spawn(mut command: Command, dir: PathBuf, configuration: &Configuration) -> Result<Process> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().at(Path::new(command.get_program()))?;
        let stray_output = Arc::<Mutex<String>>::default();
        let (sender, replies) = mpsc::channel();
        if let (Some(stdout), Some(stderr)) = (child.stdout.take(), child.stderr.take()) {
            listen(stdout, stray_output.clone(), move |reply| drop(sender.send(reply)));
            listen(stderr, stray_output.clone(), drop);
        }
        let stdin = child.stdin.take();
        let mut process = Process { child, stdin, replies, stray_output, dir, ready: false, hung: false };
        process.write_line(configuration);
        Ok(process)
    }

    /// A dead JVM shows in the next [`Process::receive`].
    pub fn send(&mut self, job: &Job) {
        self.write_line(job);
    }

    fn write_line(&mut self, message: &impl Serialize) {
        let mut line = serde_json::to_vec(message).expect("messages are plain data");
        line.push(b'\n');
        if let Some(stdin) = &mut self.stdin {
            let _ = stdin.write_all(&line);
        }
    }

    /// Gives `None` once the JVM has died, or has been silent for too long.
    pub fn receive(&mut self, most_silence: Duration) -> Result<Option<Reply>> {
        let mut heard = Instant::now();
        let mut exited = false;
        loop {
            match self.replies.recv_timeout(POLL) {
                Ok(Reply::Ready) => self.ready = true,
                Ok(Reply::Alive) => heard = Instant::now(),
                Ok(Reply::Fatal(why)) => return Err(Error::Worker(format!("a worker JVM failed: {why}"))),
                Ok(reply) => return Ok(Some(reply)),
                Err(RecvTimeoutError::Timeout) if !exited => {
                    exited = !matches!(self.child.try_wait(), Ok(None));
                    self.hung = !exited && heard.elapsed() > most_silence;
                    if self.hung && self.ready {
                        return Ok(None);
                    }
                    exited |= self.hung && heard.elapsed() > most_silence.max(START_TIME);
                }
                Err(_) if self.ready => return Ok(None),
                Err(_) => return Err(self.failed_start()),
            }
        }
    }

    pub fn empty_scratch(&self) -> Result<()> {
        files::fresh_folder(&self.dir.join(SCRATCH))
    }

    /// Whether [`Process::receive`] gave up on a JVM that is still there.
    pub fn hung(&self) -> bool {
        self.hung
    }

    /// Says why [`Process::receive`] gave `None`.
    pub fn cause_of_death(&mut self) -> String {
        if self.hung { "timed out".to_owned() } else { self.crash().to_string() }
    }

    /// How a JVM that did not hang has ended.
    pub fn crash(&mut self) -> Crash {
        self.close(HALT_TIME).map_or(Crash::Died, Crash::Exited)
    }

    /// Asks the JVM to end, and gives its exit code if it does so in time.
    pub fn close(&mut self, most_time: Duration) -> Option<i32> {
        self.stdin = None;
        let deadline = Instant::now() + most_time;
        loop {
            match self.child.try_wait() {
                Ok(None) if Instant::now() < deadline => thread::sleep(Duration::from_millis(2)),
                status => return status.ok()??.code(),
            }
        }
    }

    fn failed_start(&mut self) -> Error {
        let cause = self.cause_of_death();
        // Lets the reader of stderr catch up.
        thread::sleep(POLL);
        let output = locked(&self.stray_output).trim().to_owned();
        Error::Worker(format!(
            "a worker JVM would not start ({cause}). Check the JVM arguments of the build's tests. It said: {output}"
        ))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Windows finds a process's children only while it lives.
        if cfg!(unix) {
            self.close(HALT_TIME);
        }
        kill_tree(&mut self.child);
        let _ = self.child.wait();
        let _ = fs::remove_dir_all(&self.dir);
    }
}

#[cfg(unix)]
fn kill_tree(child: &mut Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
}

#[cfg(not(unix))]
fn kill_tree(child: &mut Child) {
    if matches!(child.try_wait(), Ok(None)) {
        let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &child.id().to_string()]).output();
        let _ = child.kill();
    }
}

fn listen(
    stream: impl Read + Send + 'static,
    stray: Arc<Mutex<String>>,
    deliver: impl Fn(Reply) + Send + 'static,
) {
    thread::spawn(move || {
        let mut stream = BufReader::new(stream);
        let mut bytes = Vec::new();
        while stream.by_ref().take(MOST_LINE_BYTES).read_until(b'\n', &mut bytes).is_ok_and(|read| read > 0) {
            let line = String::from_utf8_lossy(&bytes);
            match line.rsplit_once(PREFIX).map(|(_, json)| serde_json::from_str(json)) {
                Some(Ok(reply)) => deliver(reply),
                // A JVM that dies may leave its last line torn.
                Some(Err(error)) if line.ends_with('\n') => {
                    deliver(Reply::Fatal(format!(
                        "its reply is unreadable ({error}). Check that no test writes to the native stdout"
                    )));
                }
                _ => {
                    let mut stray = locked(&stray);
                    if stray.len() < MOST_STRAY_BYTES {
                        stray.extend(line.chars().take(MOST_STRAY_BYTES));
                    }
                }
            }
            bytes.clear();
        }
    });
}
