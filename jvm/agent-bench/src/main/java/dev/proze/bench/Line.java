package dev.proze.bench;

/** An object of five scalar fields. */
final class Line {
  final String item;
  final int count;
  final long cents;
  final double weight;
  final boolean isGift;

  Line(String item, int count) {
    this.item = item;
    this.count = count;
    cents = 250L * count;
    weight = count / 4.0;
    isGift = count % 2 == 0;
  }
}
