package acme;

@org.springframework.boot.autoconfigure.SpringBootApplication
public class Shop {}
