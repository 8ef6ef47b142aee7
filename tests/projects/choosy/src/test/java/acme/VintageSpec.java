package acme;

public class VintageSpec {
    @org.junit.Test
    public void runs() throws Exception {
        Sizes.harm();
        Sizes.expectShort(Words.size("c"));
    }
}
