//! The cases of the engine's own privacy tests, so that the agent is held to the same ones.

include!("../../src/store/privacy/tests/cases.rs");
include!("../../src/store/privacy/tests/respelling.rs");
