//! Capture files, privacy rules, and the agent's agreement with the engine on both.

mod agent;
mod bad_input;
mod nested;
mod objects;
mod privacy;
mod union;
mod written;

use proze_engine::model::error::Result;
use proze_engine::model::jdk::Notation;
use proze_engine::model::request::{Module, Request};
use proze_engine::model::rows::Union;
use proze_engine::model::settings::Settings;
use proze_engine::model::target::Target;
use proze_engine::model::types::{Parameter, Type};
use proze_engine::model::value::{Row, Value};
use proze_engine::store::captures::read_union;
use proze_engine::store::privacy::Privacy;
use std::path::{Path, PathBuf};

/// From a signature such as `acme.Cart#add(String item, int count)`. An unknown type is an enum.
fn target(signature: &str) -> Target {
    let (class, rest) = signature.split_once('#').unwrap();
    let (name, list) = rest.trim_end_matches(')').split_once('(').unwrap();
    let parameter = |text: &str| {
        let (kind, name) = text.split_once(' ').unwrap();
        let known = Type::named(kind).or_else(|| Type::named(&format!("java.lang.{kind}")));
        let known = known.or_else(|| Notation::named(kind).map(Type::Notation));
        Parameter { name: name.into(), kind: known.unwrap_or_else(|| Type::Enum(kind.into())) }
    };
    let parameters: Vec<_> = list.split(", ").map(parameter).collect();
    let types: Vec<_> = parameters.iter().map(|parameter| parameter.kind.name()).collect();
    let descriptor = |name: &String| match &**name {
        "long" => "J".to_owned(),
        "boolean" => "Z".to_owned(),
        _ if !name.contains('.') => name[..1].to_uppercase(),
        _ => format!("L{};", name.replace('.', "/")),
    };
    Target {
        id: format!("{class}#{name}({})", types.join(",")),
        owner: class.replace('.', "/"),
        name: name.into(),
        descriptor: format!("({})V", types.iter().map(descriptor).collect::<String>()),
        implementations: vec![class.replace('.', "/")],
        parameters,
        ..Target::default()
    }
}

fn privacy_with(settings: &[(&str, &str)], modules: Vec<Module>) -> Result<Privacy> {
    let settings = settings.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    let request = Request { settings, modules, ..Request::default() };
    Privacy::of(&request, &Settings::of(&request)?)
}

fn default_privacy() -> Privacy {
    privacy_with(&[], Vec::new()).unwrap()
}

fn texts(texts: &[&str]) -> Row {
    texts.iter().copied().map(Value::text).collect()
}

fn write(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, content).unwrap();
    path
}

const ADD: &str = "acme.Cart#add(java.lang.String,int)";

fn add_line(row: &str, more: &str) -> String {
    format!("{{\"target\": \"{ADD}\", \"row\": {row}{more}}}\n")
}

/// Reads these files for the one target [`ADD`].
fn read_files(files: &[(&str, &[u8])]) -> Result<Union> {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        write(folder.path(), name, content);
    }
    let add = target("acme.Cart#add(String item, int count)");
    read_union(&[folder.path().into()], &[add], &default_privacy())
}

fn json_rows(union: &Union) -> Vec<String> {
    union.rows(ADD).iter().map(|captured| proze_engine::model::value::row_to_json(&captured.row)).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut zipped = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(bytes, flate2::Compression::fast());
    std::io::copy(&mut encoder, &mut zipped).unwrap();
    zipped
}
