//! Merges one and ten million captured lines, to show that time follows the lines and memory the rows.
//!
//! `cargo bench --bench merge [-- LINES]`. Each case runs in a process of its own, for its peak memory.

use proze_engine::model::request::Request;
use proze_engine::model::settings::Settings;
use proze_engine::model::target::Target;
use proze_engine::model::types::{Parameter, Primitive, Type};
use proze_engine::store::captures::read_union;
use proze_engine::store::privacy::Privacy;
use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const TARGETS: usize = 100;
const HOSTS: usize = 20;
const CASE: &str = "--case";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, folder] = &arguments[..]
        && flag == CASE
    {
        return merge(folder.as_ref());
    }
    let most = arguments.iter().find_map(|argument| argument.parse().ok()).unwrap_or(10_000_000);
    println!("{:>10} {:>10} {:>8} {:>12}", "lines", "rows", "seconds", "peak memory");
    for (lines, rows) in [(most / 10, most / 1000), (most, most / 1000), (most, most / 100)] {
        let folder = tempfile::tempdir()?;
        write_captures(folder.path(), lines, rows)?;
        if !Command::new(std::env::current_exe()?).arg(CASE).arg(folder.path()).status()?.success() {
            return Err("the merge failed".into());
        }
    }
    Ok(())
}

fn targets() -> Vec<Target> {
    let target = |number| Target {
        id: format!("acme.Cart#add{number}(java.lang.String,int)"),
        owner: "acme/Cart".into(),
        name: format!("add{number}"),
        descriptor: "(Ljava/lang/String;I)V".into(),
        parameters: vec![
            Parameter { name: "item".into(), kind: Type::String },
            Parameter { name: "count".into(), kind: Type::Primitive(Primitive::Int) },
        ],
        implementations: Vec::new(),
        ..Target::default()
    };
    (0..TARGETS).map(target).collect()
}

fn write_captures(folder: &Path, lines: usize, rows: usize) -> std::io::Result<()> {
    let targets = targets();
    for host in 0..HOSTS {
        let mut file = BufWriter::new(File::create(folder.join(format!("{host}.jsonl")))?);
        for line in host * lines / HOSTS..(host + 1) * lines / HOSTS {
            let row = line % rows.max(1);
            let (id, at) = (&targets[row % TARGETS].id, "acme.Shop#buy:31 < acme.Web#post:88");
            writeln!(file, r#"{{"target":"{id}","row":["item {row}",{row}],"origin":"field","at":"{at}"}}"#)?;
        }
        file.flush()?;
    }
    Ok(())
}

fn merge(folder: &Path) -> Result<(), Box<dyn Error>> {
    let request = Request::default();
    let privacy = Privacy::of(&request, &Settings::of(&request)?)?;
    let start = Instant::now();
    let counts = read_union(&[folder.into()], &targets(), &privacy)?.counts;
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).map_or("Linux only", str::trim);
    println!("{:>10} {:>10} {seconds:>8.2} {peak:>12}", counts.lines, counts.rows);
    Ok(())
}
