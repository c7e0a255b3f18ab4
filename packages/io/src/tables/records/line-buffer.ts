import type { Lines } from './split-lines.js';

/** The top of a table, from which its form is found: this many lines that are not blank, or this much text. */
const SAMPLE = { lines: 400, characters: 500_000, fewestLines: 10 };
/** A live source that pauses for this many milliseconds is judged on the lines so far. */
const PATIENCE = 1000;
/** Looking ahead in a live source could take until midnight, so it waits only this many milliseconds in all. */
const LOOK_AHEAD_PATIENCE = 5000;
/** After that, it goes on only while the lines keep pouring in. */
const BRIEF_WAIT = 250;

/** Lines that can be looked at before they are read. */
export class LineBuffer {
  private readonly held: Lines[] = [];
  private pending: Promise<boolean> | undefined;
  private size = 0;

  constructor(private readonly source: AsyncIterator<Lines>) {}

  /** Holds one more batch, and says whether there was one. */
  private fill(): Promise<boolean> {
    this.pending ??= this.source.next().then(({ done, value }) => {
      this.pending = undefined;
      if (done) return false;
      // Blank batches are let go, so that no run of blank lines can fill the memory.
      if (value.texts.some(text => text.trim() !== '')) {
        this.held.push(value);
        for (const text of value.texts) this.size += text.length + 8;
      }
      return true;
    });
    return this.pending;
  }

  /** As `fill`, or null if nothing comes in time. */
  private fillWithin(ms: number): Promise<boolean | null> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(resolve, ms, null);
      this.fill()
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }

  /** The first lines. Where they end does not depend on how the source is cut into chunks. */
  async sample(live: boolean): Promise<Lines[]> {
    const sample: Lines[] = [];
    let [lines, characters] = [0, 0];
    const full = (): boolean =>
      lines >= SAMPLE.lines || (characters >= SAMPLE.characters && lines >= SAMPLE.fewestLines);

    for (;;) {
      for (const { first, texts } of this.held.slice(sample.length)) {
        let taken = 0;
        for (; taken < texts.length && (taken === 0 || !full()); taken++) {
          if (texts[taken].trim() !== '') lines++;
          characters += texts[taken].length + 1;
        }
        sample.push({ first, texts: texts.slice(0, taken) });
      }
      if (full() || !(await (live && lines >= SAMPLE.fewestLines ? this.fillWithin(PATIENCE) : this.fill())))
        return sample;
    }
  }

  /** Every line from the first, kept for `read`. Past `most` characters, or out of patience, it yields null and stops. */
  async *peek(most: number): AsyncGenerator<Lines | null> {
    for (let next = 0, waited = 0; ; ) {
      while (next < this.held.length) yield this.held[next++];
      const start = Date.now();
      const more = this.size > most ? null : await this.fillWithin(Math.max(BRIEF_WAIT, LOOK_AHEAD_PATIENCE - waited));
      waited += Date.now() - start;
      if (more === null) yield null;
      if (!more) return;
    }
  }

  /** Every line from the first, once. */
  async *read(): AsyncGenerator<Lines> {
    do {
      while (this.held.length > 0) yield* this.held.splice(0);
    } while ((await this.fill()) || this.held.length > 0);
  }
}
