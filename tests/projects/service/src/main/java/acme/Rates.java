package acme;

import org.springframework.web.bind.annotation.*;

@RestController
class Rates {
    record Rate(int percent) {}

    @GetMapping("/rates")
    Rate rate(@RequestParam int years, @RequestHeader("X-Bonus") int bonus) {
        return new Rate(years + bonus);
    }
}
