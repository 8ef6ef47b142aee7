package acme;

public class Shop {
    private final Shelf shelf;

    public Shop(Shelf shelf) {
        this.shelf = shelf;
    }

    public void stock(String code) {
        if (Codes.isValid(code)) {
            shelf.put(code);
        }
    }
}
