package acme;

import static org.mockito.BDDMockito.given;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

@WebMvcTest
class ShelvesTest {
    @Autowired private MockMvc mvc;
    @MockitoBean private Stock stock;

    @BeforeEach
    void fill() {
        given(stock.left("tea")).willReturn(37);
    }

    @Test
    void reserves() throws Exception {
        mvc.perform(get("/shelves/tea?wanted=2")).andExpect(status().isNoContent());
    }
}
