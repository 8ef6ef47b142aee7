package org.springframework.context.i18n;

/** Stands in for Spring's. */
public final class LocaleContextHolder {
  public static Object held;

  private LocaleContextHolder() {}

  public static Object getLocaleContext() {
    return held;
  }

  public static void resetLocaleContext() {
    held = null;
  }
}
