package acme;

@lombok.Data
@lombok.experimental.SuperBuilder
public abstract class Item {
    private static int base = 20;

    private final String name;
    @lombok.Builder.Default
    private final int tare = base * 2;
}
