//! A generated file, and the way back from its parts to the drafts that they came from.

use super::method::{helper_name, provider_name, split_row_method};
use super::style::reindent;
use crate::syntax::{Node, Source};

pub struct Generated {
    /// Below a source root.
    pub path: String,
    /// The binary name.
    pub class: String,
    pub text: String,
    pub bytes: Vec<u8>,
    /// The class and method that give each draft its rows. None when each row is a test.
    pub providers: Vec<(String, String)>,
}

impl Generated {
    /// Which of `names` a test method belongs to, and its row if it stands for just one.
    pub fn owner_of(method: &str, names: &[String]) -> Option<(usize, Option<usize>)> {
        let position = |method: &str| names.iter().position(|name| name == method);
        position(method).map(|owner| (owner, None)).or_else(|| {
            split_row_method(method).and_then(|(method, row)| Some((position(method)?, Some(row))))
        })
    }

    /// For each of `names`, the first and last line of each of its members.
    pub fn lines(&self, names: &[String]) -> Vec<Vec<(usize, usize)>> {
        self.for_members(names, |member| (member.line(), member.last_line()))
    }

    /// For each of `names`, the test with its rows.
    pub fn excerpts(&self, names: &[String]) -> Vec<String> {
        self.for_members(names, |member| reindent(member.text(), member.indent(), ""))
            .into_iter()
            .map(|texts| texts.join("\n\n"))
            .collect()
    }

    fn for_members<T>(&self, names: &[String], read: impl Fn(Node) -> T) -> Vec<Vec<T>> {
        let source = Source::parse(self.text.clone());
        let companions: Vec<[String; 2]> =
            names.iter().map(|name| [provider_name(name), helper_name(name)]).collect();
        let mut found: Vec<Vec<T>> = names.iter().map(|_| Vec::new()).collect();
        for method in source.root().walk().filter(|node| node.is("method_declaration")) {
            let (name, class) = (method.name(), method.parent().parent());
            let owner = Generated::owner_of(&name, names)
                .map(|(owner, _)| owner)
                .or_else(|| companions.iter().position(|own| own.iter().any(|own| *own == name)));
            let is_own_class =
                class.annotation("RunWith").is_some_and(|runner| runner.text().contains("Parameterized"));
            owner
                .into_iter()
                .for_each(|owner| found[owner].push(read(if is_own_class { class } else { method })));
        }
        found
    }
}
