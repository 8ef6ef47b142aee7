package acme;

import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.*;

@RestController
class Shelves {
    private final Stock stock;

    Shelves(Stock stock) {
        this.stock = stock;
    }

    @GetMapping("/shelves/{item}")
    ResponseEntity<Void> reserve(@PathVariable String item, @RequestParam int wanted) {
        return ResponseEntity.status(wanted > stock.left(item) ? 409 : 204).build();
    }
}
