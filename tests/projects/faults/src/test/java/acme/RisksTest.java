package acme;

import static org.junit.jupiter.api.Assertions.assertFalse;

import org.junit.jupiter.api.Test;

class RisksTest {
    @Test
    void doesNoHarm() throws InterruptedException {
        Risks.spoil(false);
        Risks.note(false);
        Risks.spin(false);
        Risks.exit(false);
        Risks.hoard(false);
        Risks.delete(false);
        Risks.sleep(false);
        assertFalse(Risks.isSpoiled);
    }
}
