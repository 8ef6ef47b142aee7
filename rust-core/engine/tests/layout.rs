//! Holds the engine's sources to its architecture: imports run one way, and one name means one type.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::path::Path;

/// Each may use only those before it.
const FOLDERS: [&str; 10] =
    ["model", "files", "java", "store", "jvm", "runs", "stages", "report", "pipeline", "cases"];

type Segments = Vec<String>;

/// What some code names from the crate's root, and the types that it declares.
#[derive(Default)]
struct Scanned {
    paths: Vec<Segments>,
    types: Vec<String>,
}

impl Scanned {
    /// Goes by tokens, so that paths in macros count and those in comments and strings do not.
    fn add(&mut self, code: TokenStream, module: &[String], is_module: bool) {
        let tokens: Vec<TokenTree> = code.into_iter().collect();
        let word = |at: Option<usize>| match at.and_then(|at| tokens.get(at)) {
            Some(TokenTree::Group(_) | TokenTree::Literal(_)) | None => String::new(),
            Some(token) => token.to_string(),
        };
        for (at, token) in tokens.iter().enumerate() {
            let [before, this, after] = [at.checked_sub(1), Some(at), Some(at + 1)].map(word);
            let goes_on = before == ":" && word(at.checked_sub(2)) == ":";
            match (token, this.as_str()) {
                (TokenTree::Group(group), _) if word(at.checked_sub(2)) == "mod" => {
                    self.add(group.stream(), &[module, &[before]].concat(), true);
                }
                (TokenTree::Group(group), _) if !goes_on || group.delimiter() != Delimiter::Brace => {
                    self.add(group.stream(), module, false);
                }
                (_, "crate" | "super" | "self") if !goes_on && (after == ":" || before == "use") => {
                    self.paths.extend(resolved(&tokens[at..], module.to_vec()));
                }
                (_, "struct" | "enum" | "trait") if !after.is_empty() && after != "$" => {
                    self.types.push(after)
                }
                (_, "type") if is_module => self.types.push(after),
                _ => {}
            }
        }
    }
}

/// The path that starts the tokens, or each of them where braces list several.
fn resolved(tokens: &[TokenTree], mut path: Segments) -> Vec<Segments> {
    for step in tokens.chunks(3) {
        match (&step[0], step[0].to_string().as_str()) {
            (_, "crate") => path.clear(),
            (_, "super") => drop(path.pop()),
            (_, "self") => {}
            (TokenTree::Ident(_), name) => path.push(name.to_owned()),
            (TokenTree::Group(list), _) => {
                let list: Vec<TokenTree> = list.stream().into_iter().collect();
                let items = list.split(|token| token.to_string() == ",").filter(|item| !item.is_empty());
                return items.flat_map(|item| resolved(item, path.clone())).collect();
            }
            _ => break,
        }
        if step.get(1).is_none_or(|next| next.to_string() != ":") {
            break;
        }
    }
    vec![path]
}

/// `file` is a path below `src`.
fn scan(file: &str, text: &str) -> (Segments, Scanned) {
    let module: Segments =
        file.trim_end_matches(".rs").split('/').filter(|it| *it != "mod").map(str::to_owned).collect();
    let mut scanned = Scanned::default();
    scanned.add(text.parse().unwrap(), &module, true);
    (module, scanned)
}

fn forbidden_imports(file: &str, text: &str) -> Vec<String> {
    let (module, scanned) = scan(file, text);
    let rank =
        |path: &[String]| FOLDERS.iter().position(|folder| path.first().is_some_and(|first| first == folder));
    let own = rank(&module).unwrap_or_else(|| panic!("{file} is in no folder of the architecture"));
    // The crate's root, or all of `stages`, would open the way to anything in it.
    let is_forbidden = |path: &&Segments| {
        rank(path).is_none_or(|other| other > own)
            || module[0] == "stages" && path[0] == "stages" && path.get(1) != module.get(1)
    };
    scanned
        .paths
        .iter()
        .filter(is_forbidden)
        .map(|path| format!("{file}: crate::{}", path.join("::")))
        .collect()
}

fn sources() -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read = |path: &Path| {
        let file = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        (file.ends_with(".rs") && file != "lib.rs").then(|| (file, std::fs::read_to_string(path).unwrap()))
    };
    xtask::shell::sources(&root).unwrap().iter().filter_map(|path| read(path)).collect()
}

#[test]
fn imports_run_one_way_and_no_stage_imports_another() {
    let sources = sources();
    assert!(FOLDERS.iter().all(|folder| sources.iter().any(|(file, _)| file.starts_with(folder))));
    let forbidden: Vec<_> = sources.iter().flat_map(|(file, text)| forbidden_imports(file, text)).collect();
    assert_eq!(forbidden, [""; 0]);
}

#[test]
fn no_files_of_the_pipeline_import_one_another_in_a_circle() {
    let mut imports: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (file, text) in sources().into_iter().filter(|(file, _)| file.starts_with("pipeline/")) {
        let (module, scanned) = scan(&file, &text);
        let others =
            scanned.paths.into_iter().filter(|path| path[0] == "pipeline" && path.get(1) != module.get(1));
        let own = module.get(1).cloned().unwrap_or_default();
        imports.entry(own).or_default().extend(others.filter_map(|path| path.get(1).cloned()));
    }
    assert!(imports["flow"].contains(&"delivery".to_owned()));
    while let Some(leaf) =
        imports.keys().find(|file| imports[*file].iter().all(|it| !imports.contains_key(it)))
    {
        imports.remove(&leaf.clone());
    }
    assert!(imports.is_empty(), "{imports:#?}");
}

#[test]
fn no_spelling_hides_an_import() {
    let count = |text| forbidden_imports("stages/plan/rows.rs", text).len();
    for forbidden in [
        "use crate::report::Report;",
        "use crate::stages::select::select;",
        "use crate::{model::ids, stages::{plan, emit as writer}};",
        "use super::super::emit;",
        "use super::{super::emit, derive};",
        "use crate::stages;",
        "use crate::*;",
        "use crate as root;",
        "fn f() { assert!(crate::pipeline::run()); }",
        "fn f(report: crate::report::Report) {}",
        "mod tests { use super::super::super::choose; }",
    ] {
        assert_eq!(count(forbidden), 1, "{forbidden}");
    }
    let allowed = "pub(crate) use crate::{jvm::Jvm, stages::plan::probe}; // crate::report\n\
                   use super::derive; mod tests { use super::super::*; const A: &str = \"crate::report\"; }";
    assert_eq!(count(allowed), 0);
}

#[test]
fn no_two_types_share_a_name() {
    let mut files_by_name: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (file, text) in sources() {
        for name in scan(&file, &text).1.types {
            files_by_name.entry(name).or_default().push(file.clone());
        }
    }
    assert!(files_by_name.contains_key("Outcome"));
    files_by_name.retain(|_, files| files.len() > 1);
    assert!(files_by_name.is_empty(), "{files_by_name:#?}");
}
