//! A path as a JVM takes it.

use serde::{Deserialize, Serialize};
use std::path::Path;

/// Java's paths are text, so bytes that are not UTF-8 become U+FFFD, as they do on its command line.
#[derive(Debug, Deserialize, Serialize)]
#[serde(transparent)]
pub struct PathText(String);

impl PathText {
    pub fn of(path: impl AsRef<Path>) -> PathText {
        PathText(path.as_ref().to_string_lossy().into_owned())
    }

    pub fn all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<PathText> {
        paths.into_iter().map(PathText::of).collect()
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    #[test]
    fn a_path_that_is_not_utf_8_can_be_sent() {
        let path = PathText::of(OsStr::from_bytes(b"/caf\xe9"));
        assert_eq!(serde_json::to_string(&path).unwrap(), "\"/caf\u{fffd}\"");
    }
}
