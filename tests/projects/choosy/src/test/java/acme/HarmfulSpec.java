package acme;

public class HarmfulSpec {
    @org.junit.jupiter.api.Test
    public void runs() throws Exception {
        Sizes.harm();
        Sizes.expectShort(Words.size("c"));
    }
}
