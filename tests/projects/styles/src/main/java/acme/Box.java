package acme;

public class Box {
    private String label;

    public Box() {}

    public Box(String label) {
        this.label = label;
    }

    public void relabel(String label) {
        this.label = label;
    }

    public String getLabel() {
        return label;
    }
}
