//! Undoes JaCoCo's offline instrumentation where a build stopped before its own step for that.
//!
//! JaCoCo refuses to instrument a class twice, so every later build would fail. Its probes would be mutated, too.

use crate::files;
use crate::model::error::{At, Result};
use crate::model::request::Request;
use std::fs::{self, File};

/// Below the build's folder, where JaCoCo's Maven plugin keeps the classes as they were compiled.
const ORIGINALS: &str = "generated-classes/jacoco";
/// The method that JaCoCo adds to a class, or the field or constant that it uses.
const MARK: &[u8] = b"$jacoco";

pub fn restore(request: &Request) -> Result<()> {
    for module in &request.modules {
        for (name, original) in files::files_below(&module.output_dir.with_file_name(ORIGINALS)) {
            // A class that was compiled again is newer than the one that JaCoCo kept.
            let is_instrumented = |bytes: Vec<u8>| memchr::memmem::find(&bytes, MARK).is_some();
            let classes = module.main_classes.iter().map(|root| root.join(&name));
            for class in classes.filter(|class| fs::read(class).is_ok_and(is_instrumented)) {
                // With a later time, it would hide an edit of its source from the compiler.
                let modified = class.metadata().and_then(|it| it.modified()).at(&class)?;
                files::write(&class, &fs::read(&original).at(&original)?)?;
                let file = File::options().write(true).open(&class).at(&class)?;
                file.set_modified(modified).at(&class)?;
            }
        }
    }
    Ok(())
}
