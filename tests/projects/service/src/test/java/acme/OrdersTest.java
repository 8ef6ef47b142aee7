package acme;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@WebMvcTest
class OrdersTest {
    @Autowired private MockMvcTester mvc;
    @MockitoBean private Stock stock;

    @Test
    void orders() {
        String order = "{\"item\": \"tea\", \"count\": 4}";
        assertThat(mvc.post().uri("/orders").contentType("application/json").content(order)).hasStatusOk();
    }
}
