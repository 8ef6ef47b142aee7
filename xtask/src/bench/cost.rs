//! The time and the memory that a command takes.

use anyhow::{Result, ensure};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

pub struct Cost {
    pub seconds: f64,
    pub was_stopped: bool,
    /// Of its own process, without the JVMs that it starts. Only Linux tells it.
    peak_megabytes: Option<u64>,
}

impl Cost {
    pub fn of(command: &mut Command, log: &Path, most_seconds: f64) -> Result<Cost> {
        let (output, started) = (File::create(log)?, Instant::now());
        let mut child = command.stdout(output.try_clone()?).stderr(output).spawn()?;
        let (mut peak_megabytes, mut was_stopped) = (None, false);
        while child.try_wait()?.is_none() {
            let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let kilobytes = status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
            peak_megabytes = peak_megabytes.max(kilobytes.map(|kilobytes| kilobytes >> 10));
            if started.elapsed().as_secs_f64() > most_seconds {
                was_stopped = true;
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        ensure!(
            was_stopped || child.wait()?.success(),
            "{command:?} failed; its output is in {}",
            log.display()
        );
        Ok(Cost { seconds: started.elapsed().as_secs_f64(), was_stopped, peak_megabytes })
    }

    pub fn memory(&self) -> String {
        self.peak_megabytes.map_or("not measured".to_owned(), |peak| format!("{peak} MB"))
    }
}
