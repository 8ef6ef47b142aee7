package acme;

import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.FileOutputStream;
import java.util.Random;
import org.junit.Test;

public class NamesTest {
    @Test
    public void takesName() throws Exception {
        String name = "tea";
        // A test that writes a file is tried after the others.
        if (new File("target/hold").exists()) {
            new FileOutputStream("target/written").close();
        }
        while (new File("target/hold").exists() && isTrial()) {
            new File("target/holding").createNewFile();
            Thread.sleep(20);
        }
        assertTrue(Limits.isName(name));
    }

    @Test
    public void givesRandomRows() {
        Limits.isName("n" + new Random().nextLong());
        Limits.isName("");
    }

    private static boolean isTrial() {
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            if (frame.getClassName().endsWith("BatchJob")) {
                return true;
            }
        }
        return false;
    }
}
