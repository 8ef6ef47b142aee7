package acme;

public class Parcel {
    public enum Speed { ECONOMY, STANDARD, EXPRESS }

    private String label = "";
    private long price;

    public void label(String text) {
        label = text == null ? "" : text.trim();
    }

    public String label() {
        return label;
    }

    public void send(Speed speed, long grams, double insured, char zone, boolean signed) {
        if (grams > 0) {
            price = grams / 100 + (speed == Speed.EXPRESS ? 20 : 5) + (insured > 0 ? 3 : 0) + (signed ? 2 : 0);
        }
    }

    public long price() {
        return price;
    }

    public boolean unlock(String password) {
        return !password.isEmpty();
    }
}
