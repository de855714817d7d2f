package io.backbone.internal.solver.cover;

/** SplitMix64. Written out because the JDK does not promise the same numbers in every release. */
public final class Rng {
  private long state;

  public Rng(long seed) {
    state = mix(seed);
  }

  /** Scrambles a value, for seeds and hashes. */
  public static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  public long nextLong() {
    state += 0x9e3779b97f4a7c15L;
    return mix(state);
  }

  /** A number from 0 up to, but not including, the bound. */
  public int below(int bound) {
    return (int) (((nextLong() >>> 32) * bound) >>> 32);
  }
}
