package acme;

import java.io.File;
import java.util.ArrayList;
import java.util.List;

public class Tools {
    public static boolean discard(String path) {
        File file = new File(path);
        return !file.exists() || file.delete();
    }

    public static boolean logIn(String user, String password) {
        return !user.isEmpty() && password.length() > 3;
    }

    public static boolean obey(String order) {
        List<long[]> hoard = new ArrayList<>();
        while (order.equals("hoard")) {
            hoard.add(new long[1 << 24]);
        }
        while (order.equals("spin")) {
            Thread.yield();
        }
        if (order.equals("exit")) {
            System.exit(3);
        }
        return order.length() < 6;
    }
}
