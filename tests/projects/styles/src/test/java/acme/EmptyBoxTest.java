package acme;

public class EmptyBoxTest extends AbstractBoxTest {
    @Override
    protected Box newBox() {
        return new Box();
    }
}
