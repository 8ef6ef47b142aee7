package acme;

/** Production: calls that no test makes. */
public class Counter {
    public static void main(String[] arguments) {
        Parcel parcel = new Parcel();
        for (String text : new String[] {"crème 🥐", "say \"hi\"", " padded ", null, "ann.lee@post.example"}) {
            parcel.label(text);
        }
        parcel.label("eyJhbGciOiJub25lIn0.eyJzdWIiOiJtYWRlIHVwIn0.bWFkZS11cC1zaWduYXR1cmU");
        parcel.send(Parcel.Speed.EXPRESS, 9007199254740993L, 12.5, 'é', true);
        parcel.send(Parcel.Speed.ECONOMY, -1, Double.NaN, 'B', false);
        parcel.unlock("made-up-in-the-field");
    }
}
