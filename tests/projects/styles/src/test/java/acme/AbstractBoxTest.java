package acme;

import static org.junit.Assert.assertEquals;

import org.junit.Test;

public abstract class AbstractBoxTest {
    protected abstract Box newBox();

    @Test
    public void keepsLabel() {
        Box box = newBox();
        box.relabel("new");
        assertEquals("new", box.getLabel()); // PUT strongly
    }
}
