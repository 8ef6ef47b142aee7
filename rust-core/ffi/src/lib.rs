//! The engine as a shared library: one call for the JVM and one for C, over the same request.

mod c;
mod java;
