use proze_tests::{Project, Run};
use std::fs;

const TEST: &str = "src/test/java/acme/CartTest.java";
const PATCH: &str = "target/proze/ready.patch";
const INSIDE: [&str; 2] = ["--place=inside", "--keep=ready"];

fn apply(project: &Project, settings: &[&str]) -> Run {
    Run::of(project.with_layout("apply").args(settings)).succeeds()
}

#[test]
fn git_and_apply_give_the_same_file_and_nothing_comes_twice() {
    let project = Project::copy("cart");
    // The build lies below the root of its repository.
    project.git(&["init", "--quiet", ".."]);
    let original = project.read(TEST).trim_end().replace('\n', "\r\n");
    project.write(TEST, &original);
    project.generate(&INSIDE).says("ready.patch");
    let patch = project.read(PATCH);
    assert!(
        !project.has("target/proze/ready") && !patch.contains("\n-\t") && !patch.contains("\n- "),
        "{patch}"
    );
    project.git(&["apply", PATCH]);
    let patched = project.read(TEST);
    assert!(patched.contains("@ParameterizedTest") && patched.ends_with('}'));
    assert_eq!(patched.matches('\n').count(), patched.matches("\r\n").count());
    apply(&project, &[]).says("Unchanged");

    let edited = original.replace("\"milk\"", "\"oat milk\"");
    project.write(TEST, &edited);
    apply(&project, &[]).says("Left alone").says("has changed since");
    assert_eq!(project.read(TEST), edited);

    project.write(TEST, &original);
    apply(&project, &["--dryRun=true"]).says("Would add");
    assert_eq!(project.read(TEST), original);
    apply(&project, &["--top=1"]).says("Added 1 test(s)");
    assert_eq!(project.read(TEST).matches("@ParameterizedTest").count(), 1);
    apply(&project, &[]).says("Added");
    apply(&project, &[]).says("Unchanged");
    assert_eq!(project.read(TEST), patched);

    project.generate(&INSIDE).says("No ready tests");
    assert!(!project.has(PATCH));
    apply(&project, &[]).says("No ready test to apply");
}

#[test]
fn mavens_formatter_and_check_leave_a_latin_1_file_as_its_author_wrote_it() {
    let project = Project::copy("cart");
    let build = "<properties><project.build.sourceEncoding>ISO-8859-1</project.build.sourceEncoding></properties>\
        <build><plugins><plugin><groupId>com.diffplug.spotless</groupId>\
        <artifactId>spotless-maven-plugin</artifactId><version>2.44.5</version><configuration>\
        <encoding>ISO-8859-1</encoding><java><indent><tabs>true</tabs><spacesPerTab>4</spacesPerTab></indent></java>\
        </configuration></plugin></plugins></build></project>";
    project.edit("pom.xml", "</project>", build);
    let latin_1 = |text: String| Vec::from_iter(text.chars().filter_map(|letter| u8::try_from(letter).ok()));
    let (original, path) = (latin_1(project.read(TEST)), project.dir.join(TEST));
    fs::write(&path, &original).unwrap();
    project.maven(&["proze:generate", "-Dproze.keep=ready", "-Dproze.place=inside"]).succeeds();
    project.git(&["init", "--quiet"]);
    project.git(&["apply", "--check", PATCH]);
    // Stands for any reason why a test that proze has verified fails in the real build.
    let stored = project.read("target/proze/inside.json");
    let at = stored.rfind("assertFalse(cart").unwrap();
    project
        .write("target/proze/inside.json", &format!("{}assertTrue( {}", &stored[..at], &stored[at + 12..]));

    let run = project.maven(&["proze:apply", "-Dproze.check"]).succeeds();
    run.says("would change your own lines").says("Took back").says("The build passes, with 1 file(s)");
    let applied = fs::read(&path).unwrap();
    let mut lines = applied.split(|byte| *byte == b'\n');
    assert!(original.split(|byte| *byte == b'\n').all(|line| lines.any(|other| other == line)));
    let text = String::from_utf8_lossy(&applied);
    assert!(text.contains("from CartTest#countsItems") && !text.contains("from CartTest#addsItem"), "{text}");
}

#[cfg(unix)]
#[test]
fn the_patch_names_a_linked_file_by_its_real_path_and_leaves_out_one_beyond_the_build() {
    let project = Project::copy("cart");
    let other = "src/test/java/acme/FarTest.java";
    project.write(
        other,
        &project
            .read(TEST)
            .replace("CartTest", "FarTest")
            .replace("assertFalse(cart.isEmpty())", "assertTrue(cart.size() > 0)"),
    );
    for (link, real) in [(TEST, "shared/CartTest.java"), (other, "../FarTest.java")] {
        project.write(real, &project.read(link));
        fs::remove_file(project.dir.join(link)).unwrap();
        std::os::unix::fs::symlink(project.dir.join(real), project.dir.join(link)).unwrap();
    }
    project.generate(&INSIDE).says("ready.patch leaves out src/test/java/acme/FarTest.java");
    project.git(&["init", "--quiet"]);
    project.git(&["apply", PATCH]);
    assert!(project.read(TEST).contains("@ParameterizedTest") && project.dir.join(TEST).is_symlink());
    apply(&project, &[]).says("Unchanged").says("to src/test/java/acme/FarTest.java");
    assert!(project.read(other).contains("@ParameterizedTest") && project.dir.join(other).is_symlink());
}
