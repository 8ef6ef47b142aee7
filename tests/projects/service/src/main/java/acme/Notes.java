package acme;

import org.springframework.web.bind.annotation.*;

@RestController
class Notes {
    private int count;

    @PostMapping("/notes")
    int add() {
        return ++count;
    }
}
