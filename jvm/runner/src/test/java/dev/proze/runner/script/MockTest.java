package dev.proze.runner.script;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mockito.Mockito.mockingDetails;

import org.junit.jupiter.api.Test;

class MockTest {
  @Test
  void mockitoForgetsAMockThatIsReleased() throws ReflectiveOperationException {
    Mock mock = new Mock("java.lang.Runnable");
    assertTrue(mockingDetails(mock.object).isMock());

    mock.release();

    assertFalse(mockingDetails(mock.object).isMock());
  }
}
