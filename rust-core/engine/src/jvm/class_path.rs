//! Hands a JVM paths that may be too long for a command line.

use super::jdk::{Jdk, property_of};
use crate::files::percent_encoded;
use crate::java::syntax::Charset;
use crate::model::error::{At, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Half of what Windows allows a whole command line.
const MOST_INLINE_BYTES: usize = 16_000;
const MANIFEST_LINE_BYTES: usize = 70;

pub fn join(paths: &[PathBuf]) -> String {
    let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    paths.join(if cfg!(windows) { ";" } else { ":" })
}

/// The arguments that set the class path and pass on `module_arguments`. May write a file into `dir`.
pub fn arguments(
    jdk: &Jdk,
    class_path: &[PathBuf],
    module_arguments: Vec<String>,
    dir: &Path,
) -> Result<Vec<String>> {
    let mut arguments = module_arguments;
    arguments.extend(["-cp".to_owned(), join(class_path)]);
    if arguments.iter().map(String::len).sum::<usize>() <= MOST_INLINE_BYTES {
        return Ok(arguments);
    }
    if jdk.is_modular() {
        let file = dir.join("java.args");
        let quoted =
            arguments.iter().map(|it| format!("\"{}\"\n", it.replace('\\', "\\\\").replace('"', "\\\"")));
        let text: String = quoted.collect();
        // On Windows the launcher reads the file in the system's code page.
        let code_page =
            (cfg!(windows) && !text.is_ascii()).then(|| property_of(&jdk.java, "sun.jnu.encoding")).flatten();
        let bytes = code_page.as_deref().and_then(Charset::named).map(|it| it.encode(&text));
        fs::write(&file, bytes.unwrap_or(text.into_bytes())).at(&file)?;
        return Ok(vec![format!("@{}", file.display())]);
    }
    let jar = dir.join("class-path.jar");
    write_manifest_jar(&jar, class_path).at(&jar)?;
    Ok(vec!["-cp".to_owned(), jar.to_string_lossy().into_owned()])
}

fn write_manifest_jar(jar: &Path, class_path: &[PathBuf]) -> io::Result<()> {
    let urls: Vec<_> = class_path.iter().map(|path| url(path)).collect();
    let header = format!("Class-Path: {}", urls.join(" "));
    let lines: Vec<_> = header.as_bytes().chunks(MANIFEST_LINE_BYTES).collect();
    let mut zip = ZipWriter::new(File::create(jar)?);
    zip.start_file("META-INF/MANIFEST.MF", SimpleFileOptions::default())?;
    zip.write_all(&[b"Manifest-Version: 1.0\r\n", &lines.join(&b"\r\n "[..])[..], b"\r\n"].concat())?;
    zip.finish()?;
    Ok(())
}

fn url(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let start = if text.starts_with('/') { "" } else { "/" };
    let end = if path.is_dir() && !text.ends_with('/') { "/" } else { "" };
    format!("file:{start}{}{end}", percent_encoded(&text))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;

    #[test]
    fn an_argument_file_is_in_utf_8_where_no_code_page_is_known() {
        let dir = tempfile::tempdir().unwrap();
        fs::create_dir(dir.path().join("lib")).unwrap();
        fs::write(dir.path().join("lib/modules"), "").unwrap();
        let modular = Jdk { home: dir.path().to_owned(), java: PathBuf::new() };
        let class_path = vec![PathBuf::from("/a b/é.jar"); 2000];

        let arguments = arguments(&modular, &class_path, Vec::new(), dir.path()).unwrap();

        let text = fs::read_to_string(arguments[0].strip_prefix('@').unwrap()).unwrap();
        assert_eq!(text.matches("/a b/é.jar").count(), 2000);
    }

    #[test]
    fn java_8_gets_a_long_class_path_as_a_manifest() {
        let dir = tempfile::tempdir().unwrap();
        let java_8 = Jdk { home: dir.path().to_owned(), java: PathBuf::new() };
        let mut class_path = vec![PathBuf::from("/a b/é.jar"); 2000];
        class_path.push(dir.path().to_owned());

        let arguments = arguments(&java_8, &class_path, Vec::new(), dir.path()).unwrap();

        let mut manifest = String::new();
        let mut jar = zip::ZipArchive::new(File::open(&arguments[1]).unwrap()).unwrap();
        jar.by_name("META-INF/MANIFEST.MF").unwrap().read_to_string(&mut manifest).unwrap();
        assert!(manifest.lines().all(|line| line.len() <= 72));
        let unfolded = manifest.replace("\r\n ", "");
        assert_eq!(unfolded.matches("file:/a%20b/%C3%A9.jar ").count(), 2000);
        assert!(unfolded.ends_with("/\r\n"), "a folder's URL ends with a slash");
    }
}
