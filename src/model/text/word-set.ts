// Collects the distinct words of an import without making a string of each repeat.

import { CodeUnits } from './code-units.js';

const SPACE = 0x20;
/** The first half of a word's hash is FNV-1a, and the second mixes as MurmurHash2 does. */
const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;
const MURMUR_FACTOR = 0x5bd1e995;
const MURMUR_SHIFT = 15;
const INITIAL_NUMBERS = 256;
/** A slot takes two numbers, and at most half of the slots are taken. */
const NUMBERS_PER_WORD = 4;
const input = new CodeUnits();

/**
 * The distinct words of many folded texts. Words are told apart by a 64-bit hash, so that the millions
 * of repeats in an import never become strings.
 */
export class WordSet {
  readonly words: string[] = [];
  /** Open addressing, two numbers per slot; the first is never 0 in a slot that is taken. */
  private slots: Int32Array = new Int32Array(INITIAL_NUMBERS);

  addAll(text: string): void {
    const units = input.load(text);
    const end = text.length;
    let first = FNV_OFFSET;
    let second = 0;
    let start = 0;
    for (let index = 0; index <= end; index++) {
      const code = index < end ? (units[index] ?? 0) : SPACE;
      if (code !== SPACE) {
        first = Math.imul(first ^ code, FNV_PRIME);
        second = Math.imul(second + code, MURMUR_FACTOR);
        second ^= second >>> MURMUR_SHIFT;
        continue;
      }
      const isNew = this.addHash(first || 1, second);
      if (isNew) this.addWord(text.slice(start, index));
      first = FNV_OFFSET;
      second = 0;
      start = index + 1;
    }
  }

  private addWord(word: string): void {
    this.words.push(word);
    if (this.words.length * NUMBERS_PER_WORD >= this.slots.length) this.grow();
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot]) this.addHash(old[slot] ?? 0, old[slot + 1] ?? 0);
  }

  /** Returns whether the hash is new. */
  private addHash(first: number, second: number): boolean {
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
