package acme;

import org.junit.jupiter.api.Test;
import org.springframework.test.web.reactive.server.WebTestClient;

class RatesTest {
    private final WebTestClient client = WebTestClient.bindToController(new Rates()).build();

    @Test
    void rates() {
        client.get().uri("/rates?years={years}", 5).header("X-Bonus", "2").exchange().expectStatus().isOk();
    }
}
