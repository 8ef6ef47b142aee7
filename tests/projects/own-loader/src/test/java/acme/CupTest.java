package acme;

import static org.junit.Assert.assertTrue;

import org.junit.Before;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.powermock.api.mockito.PowerMockito;
import org.powermock.core.classloader.annotations.PrepareForTest;
import org.powermock.modules.junit4.PowerMockRunner;

@RunWith(PowerMockRunner.class)
@PrepareForTest(Cup.Limits.class)
public class CupTest {
    @Before
    public void configure() {
        PowerMockito.mockStatic(Cup.Limits.class);
        PowerMockito.when(Cup.Limits.largest()).thenReturn(Cup.Size.MEDIUM);
    }

    @Test
    public void sellsSmall() {
        assertTrue(Cup.isSold(Cup.Size.SMALL));
    }

    @Test
    public void knowsEachSize() {
        for (Cup.Size size : Cup.Size.values()) {
            Cup.isSold(size);
        }
    }
}
