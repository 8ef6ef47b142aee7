//! The product and the tools that tests run, each made on first use and kept in `target/e2e`.

use anyhow::Result;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};
use std::{fs, thread};
use xtask::build::{self, Profile};
use xtask::shell::{self, checkout, maven, run};

const COPY: &str = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1";
const MAVEN_3_9: &str = "3.9.16";

pub fn folder() -> PathBuf {
    shell::target_dir().join("e2e")
}

/// The running test's own folder.
pub fn test_folder() -> PathBuf {
    folder().join("runs").join(thread::current().name().unwrap_or("main").replace("::", "-"))
}

pub fn command() -> PathBuf {
    plugin_version();
    Profile::Debug.command()
}

/// Builds the product. Its plugins go to the local Maven repository under a version that only this
/// checkout uses, so they replace no installed proze.
pub fn plugin_version() -> &'static str {
    static VERSION: LazyLock<String> = LazyLock::new(|| {
        let version = format!("0-test-{:08x}", hash(checkout()) as u32);
        build::native(Profile::Debug).unwrap();
        let inputs = ["pom.xml", "jvm", "maven-plugin", "gradle-plugin"].map(|part| checkout().join(part));
        let inputs = [&inputs[..], &[Profile::Debug.library()]].concat();
        let installed = |_: &Path| build::install_jvm(&version);
        if !checkout().join("jvm/bridge/target/proze-bridge.jar").exists() {
            shell::empty_folder(&folder().join("plugins")).unwrap();
        }
        made("plugins", &inputs, installed);
        version
    });
    &VERSION
}

/// A folder of the jars that `tests/libraries/pom.xml` lists.
pub fn libraries() -> PathBuf {
    let pom = checkout().join("tests/libraries/pom.xml");
    made("libraries", std::slice::from_ref(&pom), |folder| {
        run(maven().args(["-q", "-f"]).arg(&pom).arg(format!("{COPY}:copy-dependencies")).arg(output(folder)))
    })
}

/// The `mvn` on the PATH is the other Maven under test.
pub fn maven_3_9() -> PathBuf {
    let home = made(&format!("maven-{MAVEN_3_9}"), &[], |folder| {
        let artifact = format!("-Dartifact=org.apache.maven:apache-maven:{MAVEN_3_9}:tar.gz:bin");
        run(maven().args(["-q", "-N", &format!("{COPY}:unpack"), &artifact]).arg(output(folder)))
    });
    home.join(format!("apache-maven-{MAVEN_3_9}/bin/mvn"))
}

pub fn init_script() -> String {
    let script = folder().join("proze.init.gradle");
    static WRITTEN: std::sync::Once = std::sync::Once::new();
    WRITTEN.call_once(|| fs::write(&script, build::init_script(plugin_version()).unwrap()).unwrap());
    script.display().to_string()
}

fn output(folder: &Path) -> String {
    format!("-DoutputDirectory={}", folder.display())
}

/// A folder that is made anew when its inputs have changed.
fn made(name: &str, inputs: &[PathBuf], make: impl FnOnce(&Path) -> Result<()>) -> PathBuf {
    // Maven 3.8 does not guard its local repository against a second Maven.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock().unwrap();
    let files = inputs.iter().flat_map(|input| shell::sources(input).unwrap());
    let state: Vec<_> = files.map(|file| (fs::metadata(&file).unwrap().modified().unwrap(), file)).collect();
    let home = folder().join(name);
    let stamp = home.join(format!("{:x}.made", hash(state)));
    if !stamp.exists() {
        shell::empty_folder(&home).unwrap();
        make(&home).unwrap();
        fs::write(stamp, "").unwrap();
    }
    home
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
