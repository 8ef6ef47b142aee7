package acme;

public class Cup {
    public enum Size { SMALL, MEDIUM, LARGE }

    public static class Limits {
        public static Size largest() {
            throw new IllegalStateException("not configured");
        }
    }

    public static boolean isSold(Size size) {
        return size.compareTo(Limits.largest()) <= 0;
    }
}
