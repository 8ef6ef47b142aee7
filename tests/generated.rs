//! Files that are written from other sources. `cargo xtask regenerate` brings them up to date.

use proze_engine::model::settings::SETTINGS;
use std::{env, fs};
use xtask::shell::checkout;

const SETTINGS_INTRODUCTION: &str = "\
# Settings

<!-- `cargo xtask regenerate` writes this page from rust-core/engine/src/model/settings.rs. -->

Each setting means the same in all front ends. Relative paths start at the root of the build. An unknown name or value stops the run.

| Front end | For one run | In the build file |
|---|---|---|
| [Maven](maven.md) | `-Dproze.rows=50` | `<rows>50</rows>` in the plugin's `<configuration>`, or the property `proze.rows` |
| [Gradle](gradle.md) | `-Pproze.rows=50` | `proze { rows = 50 }`, or `proze.rows` in `gradle.properties` |
| [Command](command.md) | `--rows 50` | `\"settings\": {\"rows\": \"50\"}` in a request file |

| Setting | Default | Meaning |
|---|---|---|
";

#[track_caller]
fn is_current(file: &str, wanted: &str) {
    let path = checkout().join(file);
    if env::var_os("PROZE_REGENERATE").is_some() {
        fs::write(&path, wanted).unwrap();
    }
    let found = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    assert!(found == wanted, "{file} is stale. Run `cargo xtask regenerate`");
}

#[test]
fn the_c_header_is_current() {
    let ffi = checkout().join("rust-core/ffi");
    let config = cbindgen::Config::from_file(ffi.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(ffi.join("src/c.rs")).generate();
    let mut header = Vec::new();
    bindings.unwrap().write(&mut header);
    is_current("rust-core/ffi/include/proze.h", &String::from_utf8(header).unwrap());
}

#[test]
fn the_report_schema_is_current() {
    is_current("docs/report.schema.json", &proze_engine::report::schema());
}

#[test]
fn the_settings_page_is_current() {
    let rows = SETTINGS.iter().map(|setting| {
        let default =
            if setting.default.is_empty() { String::new() } else { format!("`{}`", setting.default) };
        format!("| `{}` | {default} | {} |\n", setting.name, setting.meaning)
    });
    is_current("docs/settings.md", &rows.fold(SETTINGS_INTRODUCTION.to_owned(), |page, row| page + &row));
}

#[test]
fn build_files_can_hold_every_setting() {
    let read = |file| fs::read_to_string(checkout().join(file)).unwrap();
    let maven = read("maven-plugin/src/main/java/dev/proze/maven/SettingsMojo.java");
    let gradle = read("gradle-plugin/src/main/java/dev/proze/gradle/ProzeExtension.java");
    for name in SETTINGS.iter().map(|setting| setting.name) {
        assert!(maven.contains(&format!(" {name};")), "add the field {name} to SettingsMojo");
        let getter = format!(" get{}{}();", name[..1].to_uppercase(), &name[1..]);
        assert!(gradle.contains(&getter), "add{getter} to ProzeExtension");
    }
}
