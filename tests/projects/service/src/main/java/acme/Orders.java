package acme;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import org.springframework.web.bind.annotation.*;

@RestController
class Orders {
    record Order(String item, @Min(3) int count) {}

    record Bill(int cents) {}

    @PostMapping("/orders")
    Bill order(@Valid @RequestBody Order order) {
        return new Bill(order.count() * 250);
    }
}
