/* The C ABI of proze. `cargo xtask regenerate` writes this file from rust-core/ffi/src/c.rs. */

#ifndef PROZE_H
#define PROZE_H

// What an event's text is.
typedef enum ProzeEvent {
  PROZE_EVENT_INFO,
  PROZE_EVENT_WARNING,
  // One line to draw over the previous one; empty text erases it. Only if the request sets `terminal`.
  PROZE_EVENT_PROGRESS,
  // The last event of a run that failed: the cause and the cure.
  PROZE_EVENT_ERROR,
  // The last event of a run that succeeded: the response, as JSON.
  PROZE_EVENT_RESPONSE,
} ProzeEvent;

// Receives an event on the thread that called `proze_run`. `text` is UTF-8, and valid until it returns.
typedef void (*ProzeListener)(enum ProzeEvent event, const char *text, void *context);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of this library. The caller does not free it.
const char *proze_version(void);

// Runs a request to its end. Relative paths in it start at the working directory.
//
// Returns 0 on success, 2 for a request or input to correct, 3 for findings under `failOnFindings`,
// 4 for missed faults under `failOnSurvivors`, and 1 for any other failure.
//
// # Safety
//
// `request` is null or a JSON text in UTF-8 that ends with a zero byte. `listener` is null or a
// function that returns normally; `context` is passed to it untouched.
int proze_run(const char *request, ProzeListener listener, void *context);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* PROZE_H */
