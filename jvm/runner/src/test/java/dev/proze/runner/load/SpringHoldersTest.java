package dev.proze.runner.load;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;
import org.springframework.context.i18n.LocaleContextHolder;

class SpringHoldersTest {
  @Test
  void aTrialLeavesWhatItsClassHasSetAndNothingOfItsOwn() {
    Runnable undo = SpringHolders.undoing();
    LocaleContextHolder.held = "of a trial";
    undo.run();
    assertNull(LocaleContextHolder.held);

    LocaleContextHolder.held = "of a class";
    SpringHolders.undoing().run();
    assertEquals("of a class", LocaleContextHolder.held);

    SpringHolders.empty();
    assertNull(LocaleContextHolder.held);
  }
}
