const LONG_WAIT_MS = 2000;

/** Gives something to one holder at a time, in the order in which they ask. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  /** Resolves to the function that ends the turn. */
  async take(onLongWait?: () => void): Promise<() => void> {
    const previous = this.last;
    let end = (): void => undefined;
    this.last = new Promise((resolve) => (end = resolve));
    const timer = onLongWait && setTimeout(onLongWait, LONG_WAIT_MS);
    await previous;
    clearTimeout(timer);
    return end;
  }
}
