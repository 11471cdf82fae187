import { CodeUnits } from './code-units.js';

const SPACE = 0x20;
const input = new CodeUnits();

/**
 * The distinct words of many folded texts. Words are told apart by a 64-bit hash, so that the millions
 * of repeats in an import never become strings.
 */
export class WordSet {
  readonly words: string[] = [];
  /** Open addressing, two numbers per slot; the first is never 0 in a slot that is taken. */
  private slots: Int32Array = new Int32Array(256);

  addAll(text: string): void {
    const [units, end] = [input.load(text), text.length];
    let first = 0x811c9dc5 | 0;
    let second = 0;
    let start = 0;
    for (let index = 0; index <= end; index++) {
      const code = index < end ? (units[index] ?? 0) : SPACE;
      if (code !== SPACE) {
        first = Math.imul(first ^ code, 0x01000193);
        second = Math.imul(second + code, 0x5bd1e995);
        second ^= second >>> 15;
        continue;
      }
      if (this.claim(first || 1, second)) this.keep(text.slice(start, index));
      first = 0x811c9dc5 | 0;
      second = 0;
      start = index + 1;
    }
  }

  private keep(word: string): void {
    if (this.words.push(word) * 4 < this.slots.length) return;
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot]) this.claim(old[slot] ?? 0, old[slot + 1] ?? 0);
  }

  /** Returns whether the hash is new. */
  private claim(first: number, second: number): boolean {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = second & mask;
    while (slots[slot] !== 0) {
      if (slots[slot] === first && slots[slot + 1] === second) return false;
      slot = (slot + 2) & mask;
    }
    slots[slot] = first;
    slots[slot + 1] = second;
    return true;
  }
}
