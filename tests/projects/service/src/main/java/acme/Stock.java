package acme;

public interface Stock {
    int left(String item);
}
