package acme;

@lombok.Getter
@lombok.experimental.SuperBuilder
public class Parcel extends Item {
    private final int grams;

    public int cents() {
        System.out.println(grams);
        return grams > 2350 ? 990 : 490;
    }

    public int legacyCents() {
        return grams / 2;
    }

    public static int days(int zone) {
        return zone + 1;
    }

    public static int weeks(int days) {
        return days / 7;
    }

    public static boolean isBulk(int count) {
        return count > 10;
    }
}
