//! `targets.json`: all that the agent knows of a project, with its limits and privacy rules.

use super::LINE_LIMIT;
use crate::files;
use crate::model::error::{At, Result};
use crate::model::target::Target;
use crate::model::types::MOST_LEVELS;
use crate::store::privacy::{MOST_WORDS, Privacy, Roots, SHORTEST_SECRET};
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The version of target lists. From 3 on, the rules rely on the agent to resolve escapes. From 4 on, it reads objects.
const FORMAT: u32 = 4;

/// The defaults of the agent's options of the same names.
const ROWS: usize = 2_000;
const LENGTH: usize = 4_096;
const DISK_MEGABYTES: usize = 256;
const MEMORY_MEGABYTES: usize = 32;

/// For tests, whose objects are known from their source.
pub fn write_target_list(path: &Path, targets: &[Target], privacy: &Privacy) -> Result<()> {
    write_field_list(path, targets, &BTreeMap::new(), privacy)
}

/// Writes one target a line, in the order of their ids. `classes` are those whose objects the agent may read, each with
/// whether its objects must say their class.
pub fn write_field_list(
    path: &Path,
    targets: &[Target],
    classes: &BTreeMap<String, bool>,
    privacy: &Privacy,
) -> Result<()> {
    let absolute = std::path::absolute(path).at(path)?;
    let folder = absolute.parent().unwrap_or(&absolute);
    let relative = |roots: &BTreeSet<PathBuf>| -> Vec<String> {
        let is_on_same_drive = |root: &&PathBuf| root.components().next() == folder.components().next();
        roots.iter().filter(is_on_same_drive).map(|root| files::relative(root, folder)).collect()
    };
    let limits = json!({
        "rows": ROWS, "length": LENGTH, "disk": DISK_MEGABYTES, "memory": MEMORY_MEGABYTES,
        "lineBytes": LINE_LIMIT, "shortestSecret": SHORTEST_SECRET,
    "depth": MOST_LEVELS,
    "labelWords": MOST_WORDS,
    });
    let project = json!({
        "classes": relative(&privacy.roots().classes), "sources": relative(&privacy.roots().sources),
        "largestFile": Roots::LARGEST_FILE, "mostBytes": Roots::MOST_BYTES,
    });
    let rules: Vec<_> = privacy.rules().iter().map(|rule| json!(rule).to_string()).collect();
    let text = format!(
        "{{\"proze\":\"targets\",\"format\":{FORMAT},\n\"limits\":{limits},\n\"project\":{project},\n\
         \"secretWords\":{},\n\"personalWords\":{},\n\"plainClasses\":{},\n\"namedClasses\":{},\n\
         \"rules\":[\n{}\n],\n\"targets\":[\n{}\n]}}\n",
        json!(privacy.secret_words()),
        json!(privacy.personal_words()),
        json!(Vec::from_iter(classes.keys())),
        json!(Vec::from_iter(classes.iter().filter(|it| *it.1).map(|it| it.0))),
        rules.join(",\n"),
        target_lines(targets, privacy).join(",\n")
    );
    std::fs::create_dir_all(folder).at(folder)?;
    std::fs::write(path, text).at(path)
}

/// Modules that share a target may each know other implementations of it.
fn target_lines(targets: &[Target], privacy: &Privacy) -> Vec<String> {
    let mut by_id: BTreeMap<&str, Vec<&Target>> = BTreeMap::new();
    for target in targets.iter().filter(|target| {
        !(target.parameters.is_empty() && target.objects.is_empty()) && target.indirect.is_none()
    }) {
        by_id.entry(&target.id).or_default().push(target);
    }
    let wanted = by_id.values().filter(|copies| !copies.iter().any(|target| privacy.excludes(target)));
    let line = |copies: &Vec<&Target>| {
        let classes: BTreeSet<_> = copies.iter().flat_map(|target| &target.implementations).collect();
        let secret: BTreeSet<_> =
            copies.iter().flat_map(|target| privacy.secret_parameters(target)).collect();
        let target = copies[0];
        let secret: Vec<_> = secret.into_iter().filter_map(|column| target.positions().nth(column)).collect();
        let objects = privacy.harmless_objects(target);
        let uncaptured = Vec::from_iter(target.uncaptured.iter().filter(|it| !objects.contains(it)));
        let wholes =
            target.positions().zip(&target.parameters).filter(|it| !it.1.kind.is_scalar()).map(|it| it.0);
        let wholes = BTreeSet::from_iter(wholes.chain(objects.iter().copied()));
        json!({
            "id": target.id, "owner": target.owner, "name": target.name, "descriptor": target.descriptor,
            "arity": target.arity(), "uncaptured": uncaptured, "wholes": wholes, "objects": objects,
            "secret": secret, "classes": classes,
        })
        .to_string()
    };
    wanted.map(line).collect()
}

/// The argument that makes a test JVM record into `out_dir`. It is one argument, not quoted.
pub fn agent_argument(agent_jar: &Path, target_list: &Path, out_dir: &Path) -> String {
    let [targets, out] = [target_list, out_dir].map(|path| files::percent_encoded(&path.to_string_lossy()));
    format!("-javaagent:{}=targets={targets},out={out},origin=test", agent_jar.display())
}
