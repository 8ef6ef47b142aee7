plugins {
    java
    id("dev.proze")
}

repositories { mavenLocal() }

dependencies { testImplementation("junit:junit:4.13.2") }

proze {
    rows = 9
    keep = "ready"
    debug = true
    workers = 1
    privacyNames = listOf("pin", "code")
    cache = layout.projectDirectory.dir("kept")
    captures.from("rows.jsonl")
}
