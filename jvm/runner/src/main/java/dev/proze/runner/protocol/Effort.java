package dev.proze.runner.protocol;

/** The work that some code did, in counts that the machine's load does not change. */
public final class Effort {
  public static final Effort NONE = new Effort(0, 0, 0);

  private final long steps;
  private final long allocated;
  public final long waits;

  public Effort(long steps, long allocated, long waits) {
    this.steps = steps;
    this.allocated = allocated;
    this.waits = waits;
  }

  public Effort since(Effort start) {
    return new Effort(
        Math.max(0, steps - start.steps),
        Math.max(0, allocated - start.allocated),
        Math.max(0, waits - start.waits));
  }

  Line write(Line line) {
    line.beginObject().name("steps").number(steps).name("allocated").number(allocated);
    return line.name("waits").number(waits).endObject();
  }
}
