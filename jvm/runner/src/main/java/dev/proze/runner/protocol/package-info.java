/**
 * The messages between the engine and this JVM, and their JSON. The engine's end is its module
 * {@code protocol}, and the tests of both ends read {@code src/test/transcripts}.
 *
 * <p>Nothing here uses reflection or a lambda, since every JVM would pay for that as it starts.
 */
package dev.proze.runner.protocol;
