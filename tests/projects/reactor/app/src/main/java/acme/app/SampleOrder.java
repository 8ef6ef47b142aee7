package acme.app;

import acme.api.Order;
import acme.core.Codes;

public class SampleOrder implements Order {
    @Override
    public boolean canShip() {
        return Codes.isValid("ZZ-42") && !Codes.isValid("none");
    }
}
