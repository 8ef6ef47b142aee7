package acme;

public interface Shelf {
    boolean put(String code);
}
