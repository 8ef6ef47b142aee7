//! Whether a person or a tool wrote a class of the project.

use super::classes::{Class, ClassIndex};
use super::code::SourceRoots;
use super::syntax::{Node, Source, SourceFile, declared_method};
use crate::files::files_below;
use regex::bytes::Regex;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};

/// What generators write at the top of a file that is then committed. That a file "was generated" says too little:
/// `gradle init` and delombok write that into files which people go on with.
static NOTICE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)do not (edit|modify)|@generated|auto-? ?generated|will be (lost|overwritten)|by (antlr|jooq|jflex|cup)\b")
        .expect("a valid pattern")
});

pub enum Author {
    Person(Box<SourceFile>),
    Tool,
    /// Its source is in another language, or not at hand.
    Unknown,
}

/// The folders that the builds of a module and its siblings fill.
pub struct BuildFolders {
    folders: Vec<PathBuf>,
    /// The names of the sources that processors and generators have put there.
    sources: OnceLock<HashSet<String>>,
}

impl BuildFolders {
    pub fn new(folders: Vec<PathBuf>) -> BuildFolders {
        BuildFolders { folders, sources: OnceLock::new() }
    }

    /// For a source in none of the roots that the build names.
    fn holds(&self, path: &str) -> bool {
        let sources = self.sources.get_or_init(|| {
            let folders = self.folders.iter().flat_map(|it| children(it)).filter(|it| is_named_generated(it));
            let files = folders.flat_map(|folder| files_below(&folder)).map(|(name, _)| name);
            files
                .flat_map(|it| Vec::from_iter(it.match_indices('/').map(|(at, _)| it[at + 1..].to_owned())))
                .collect()
        });
        sources.contains(path)
    }
}

impl SourceRoots {
    /// Whether a tool wrote its whole file. That takes no parse.
    pub fn is_generated(&self, class: &Class) -> bool {
        let path = class.source_path();
        let Some(file) = self.main_file(&path) else { return self.built.holds(&path) };
        let root = file.ancestors().nth(path.split('/').count()).unwrap_or(&file);
        if let Some(folder) = self.built.folders.iter().find(|folder| file.starts_with(folder)) {
            // A build may filter or rewrite a person's file before it compiles it, as from `src/main/java-templates`.
            let mut roots = children(&folder.with_file_name("src")).flat_map(|set| children(&set));
            return !roots.any(|root| root.join(&path).is_file());
        }
        let text = std::fs::read(&file).unwrap_or_default();
        let head = memchr::memmem::find(&text, b"\npackage ").map_or(&[][..], |end| &text[..end]);
        root.ancestors().take(2).any(is_named_generated) || NOTICE.is_match(head)
    }

    pub fn author_of(&self, class: &Class) -> Author {
        if self.is_generated(class) {
            return Author::Tool;
        }
        let file = self.main_source(class).filter(|file| file.source.error_line.is_none());
        file.map_or(Author::Unknown, |file| Author::Person(Box::new(file)))
    }

    /// Takes an internal name. A constructor that the source lacks may be the one that javac gives.
    pub fn is_generated_method(
        &self,
        classes: &ClassIndex,
        class: &str,
        name: &str,
        descriptor: &str,
    ) -> bool {
        classes.own.get(class).is_some_and(|class| match self.author_of(class) {
            Author::Person(file) => declaration_in(&file.source, class, name, descriptor)
                .map_or(name != "<init>" && class.components.is_none(), is_marked_generated),
            Author::Tool => true,
            Author::Unknown => false,
        })
    }
}

pub fn declaration_in<'a>(
    source: &'a Source,
    class: &Class,
    name: &str,
    descriptor: &str,
) -> Option<Node<'a>> {
    declared_method(source.class_named(class.local_name())?, name, descriptor)
}

/// Whether it, or what it stands in, has an annotation such as `jakarta.annotation.Generated`.
pub fn is_marked_generated(node: Node) -> bool {
    node.outwards().flat_map(Node::annotations).any(|it| it.simple_name().ends_with("Generated"))
}

fn is_named_generated(folder: &Path) -> bool {
    folder
        .file_name()
        .and_then(|it| it.to_str())
        .is_some_and(|it| it.starts_with("generated") || it == "src-gen")
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

#[cfg(test)]
mod tests {
    use crate::files;
    use crate::java::code::Code;
    use crate::model::request::Module;

    #[test]
    fn a_file_is_a_tools_by_its_place_or_its_notice_unless_a_person_wrote_what_it_was_made_from() {
        let jar = std::fs::File::open(xtask::java::built_jar("runner")).unwrap();
        let mut bytes = Vec::new();
        std::io::copy(
            &mut zip::ZipArchive::new(jar).unwrap().by_name("dev/proze/hook/Steps.class").unwrap(),
            &mut bytes,
        )
        .unwrap();

        let is_generated = |roots: &[&str], head: &str| {
            let base = tempfile::tempdir().unwrap();
            let text = format!("{head}\npackage dev.proze.hook;");
            for root in roots {
                files::write(&base.path().join(root).join("dev/proze/hook/Steps.java"), text.as_bytes())
                    .unwrap();
            }
            files::write(&base.path().join("target/classes/dev/proze/hook/Steps.class"), &bytes).unwrap();
            let module = Module {
                main_classes: vec![base.path().join("target/classes")],
                main_sources: ["src/main/java", "src/generated/java", "target/made"]
                    .map(|it| base.path().join(it))
                    .into(),
                output_dir: base.path().join("target/proze"),
                base_dir: base.path().to_owned(),
                ..Module::default()
            };
            let code = Code::read(&module, &[]);
            code.roots.is_generated(&code.classes.own["dev/proze/hook/Steps"])
        };
        for root in
            ["target/made", "src/generated/java", "target/generated/sources/annotationProcessor/java/main"]
        {
            assert!(is_generated(&[root], ""), "{root}");
        }
        assert!(is_generated(&["src/main/java"], "// Generated from Steps.g4 by ANTLR 4.13"));
        assert!(!is_generated(
            &["src/main/java"],
            "/* This file was generated by the Gradle 'init' task. */"
        ));
        assert!(!is_generated(&["target/made", "src/main/java-templates"], ""));
        assert!(!is_generated(&[], ""), "nothing is known of a class without a source");
    }
}
