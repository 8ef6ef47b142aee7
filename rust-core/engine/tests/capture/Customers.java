import java.nio.file.*;
import java.time.LocalDate;
import java.util.*;

/** Passes an object for each line of a file. Every method that the agent might call ends the JVM. */
public class Customers {
  static class Touchy {
    @Override public String toString() { Runtime.getRuntime().halt(3); return ""; }
    @Override public int hashCode() { Runtime.getRuntime().halt(3); return 0; }
    @Override public boolean equals(Object other) { Runtime.getRuntime().halt(3); return false; }
  }

  static class Address extends Touchy {
    long id = 7;
    String line;
    Customer owner;
  }

  static class Customer extends Touchy {
    String name;
    LocalDate dateOfBirth;
    String passwordHash;
    String note;
    int visits;
    List<Address> addresses = new ArrayList<>();
    List<String> orders = new AbstractList<>() {
      @Override public String get(int at) { Runtime.getRuntime().halt(3); return ""; }
      @Override public int size() { Runtime.getRuntime().halt(3); return 0; }
    };
    transient String cached = "transient";
  }

  static void greet(Customer customer, int number) {}

  public static void main(String[] args) throws Exception {
    int number = 0;
    for (String line : Files.readAllLines(Paths.get(args[0]))) {
      String[] cells = line.split("\t");
      Customer customer = new Customer();
      customer.name = cells[0];
      customer.dateOfBirth = LocalDate.parse(cells[1]);
      customer.passwordHash = cells[2];
      customer.note = cells[4];
      customer.visits = number;
      Address address = new Address();
      address.line = cells[3];
      address.owner = customer;
      customer.addresses.add(address);
      greet(customer, number++);
    }
    greet(new Customer() {}, number);
  }
}
