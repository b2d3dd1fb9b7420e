/** `npm run fuzz` raises the number of runs, and may change the seed. */
export const FUZZ_RUNS = Number(process.env.CTS_FUZZ_RUNS ?? 1);
const FUZZ_SEED = Number(process.env.CTS_FUZZ_SEED ?? 1);

/** The seeds of a property test, each for one run. */
export const seeds = (runs: number) =>
  Array.from({ length: Math.ceil(runs * FUZZ_RUNS) }, (_, run) => FUZZ_SEED * 1_000_003 + run);

export class Random {
  constructor(private state: number) {}

  /** From 0 up to, but not including, the limit. */
  below(limit: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % limit;
  }

  /** True once in so many times. */
  oneIn(times: number) {
    return this.below(times) === 0;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  list<Item>(length: number, make: (index: number) => Item) {
    return Array.from({ length }, (_, index) => make(index));
  }

  shuffled<Item>(items: readonly Item[]) {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }
}
