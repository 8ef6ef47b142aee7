package acme;

import static org.mockito.Mockito.verifyNoInteractions;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.mockito.Mock;
import org.mockito.junit.MockitoJUnitRunner;

@RunWith(MockitoJUnitRunner.class)
public class MockitoRunnerTest {
    @Mock
    private Shelf shelf;

    @Test
    public void refusesOthers() {
        new Shop(shelf).stock("?");
        verifyNoInteractions(shelf); // PUT falsifiably
    }
}
