//! What the engine's tests need to run Java. Each function panics if its tool is missing.

use crate::shell::{checkout, maven, target_dir};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;
use std::sync::Mutex;
use std::{env, fs};

/// `JAVA_HOME`, else the JDK of the `javac` on the PATH.
pub fn java_home() -> PathBuf {
    env::var_os("JAVA_HOME").map(PathBuf::from).unwrap_or_else(|| {
        let name = format!("javac{}", env::consts::EXE_SUFFIX);
        let path = env::var_os("PATH").unwrap();
        let javac = env::split_paths(&path).find_map(|dir| dir.join(&name).canonicalize().ok());
        javac.expect("javac on the PATH").ancestors().nth(2).unwrap().to_owned()
    })
}

/// `module` is `agent` or `runner`.
pub fn built_jar(module: &str) -> PathBuf {
    let jar = checkout().join(format!("jvm/{module}/target/proze-{module}.jar"));
    assert!(jar.is_file(), "build the {module} first: mvn package -pl jvm/{module}");
    jar
}

/// Asks Maven for the jars of these coordinates once, and remembers its answer.
pub fn resolve(dependencies: &[&str]) -> Vec<PathBuf> {
    static MAVEN: Mutex<()> = Mutex::new(());
    let _one_at_a_time = MAVEN.lock();
    let name = BuildHasherDefault::<DefaultHasher>::default().hash_one(dependencies);
    let dir = target_dir().join("jars").join(format!("{name:x}"));
    let remembered = || {
        let jars: Vec<_> = env::split_paths(&fs::read_to_string(dir.join("jars")).ok()?).collect();
        jars.iter().all(|jar| jar.is_file()).then_some(jars)
    };
    remembered().unwrap_or_else(|| {
        let coordinates = |gav: &str| {
            let tags = ["groupId", "artifactId", "version"].into_iter().zip(gav.split(':'));
            tags.map(|(tag, value)| format!("<{tag}>{value}</{tag}>")).collect::<String>()
        };
        let listed: Vec<_> =
            dependencies.iter().map(|it| format!("<dependency>{}</dependency>", coordinates(it))).collect();
        let (own, listed) = (coordinates("acme:jars:1"), listed.concat());
        let pom = format!(
            "<project><modelVersion>4.0.0</modelVersion>{own}<dependencies>{listed}</dependencies></project>"
        );
        fs::create_dir_all(&dir).unwrap();
        fs::write(dir.join("pom.xml"), pom).unwrap();
        let goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";
        let output = maven().args(["-q", goal, "-Dmdep.outputFile=jars"]).current_dir(&dir).output().unwrap();
        remembered().unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stdout)))
    })
}
