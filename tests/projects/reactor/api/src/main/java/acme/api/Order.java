package acme.api;

public interface Order {
    boolean canShip();
}
