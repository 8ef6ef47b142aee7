package acme;

import static org.junit.Assert.assertEquals;

import org.junit.Test;
import org.junit.runner.RunWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.junit4.SpringRunner;

@RunWith(SpringRunner.class)
@ContextConfiguration(classes = Box.class)
public class SpringRunnerTest {
    @Autowired
    private Box box;

    @Test
    public void keepsLabel() {
        box.relabel("new");
        assertEquals("new", box.getLabel()); // PUT strongly
    }
}
