package acme;

public record Money(long cents) {
    public boolean isDebt() {
        return cents < 0;
    }
}
