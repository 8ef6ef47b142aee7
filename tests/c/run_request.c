/* Runs the request in its argument through the C ABI, and prints each event with its kind. */

#include <proze.h>
#include <stdio.h>

static void print(ProzeEvent event, const char *text, void *context) {
  const char *kind = event == PROZE_EVENT_ERROR      ? "error"
                     : event == PROZE_EVENT_RESPONSE ? "response"
                                                     : "log";
  fprintf((FILE *)context, "%s: %s\n", kind, text);
}

int main(int count, char **arguments) {
  printf("proze %s\n", proze_version());
  return proze_run(count > 1 ? arguments[1] : NULL, print, stdout);
}
