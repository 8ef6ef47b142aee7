//! Drives the real runner jar with hand-written probes.
//!
//! Build the jar first, with `mvn package -pl jvm/runner`. `JAVA_HOME` chooses the JDK.

mod classes;
mod frameworks;
mod guard;
mod probes;
mod project;
mod recovery;
