// Collects the warnings about what is untidy in a file.

import type { Warning } from '../../../model/import/report.js';

const MAX_EXAMPLES = 10;
const MAX_CYCLES = 20;
const MAX_CYCLE_MEMBERS = 100;

/** There is one warning for each code, with a count and the first examples. */
export class Warnings {
  private readonly warnings: Map<string, Warning> = new Map();

  note(code: string, message: string, example: string): void {
    const warning = this.warnings.get(code) ?? { code, message, count: 0, examples: [] };
    this.warnings.set(code, warning);
    warning.count++;
    if (warning.examples.length < MAX_EXAMPLES && !warning.examples.includes(example)) warning.examples.push(example);
  }

  /** Each cycle gets a warning of its own, which names its members. */
  noteCycles(cycles: string[][]): void {
    for (const members of cycles.slice(0, MAX_CYCLES)) {
      const warning = {
        code: 'cycle',
        message: 'These are their own ancestors',
        count: members.length,
        examples: members.slice(0, MAX_CYCLE_MEMBERS),
      };
      this.warnings.set(`cycle ${members[0]}`, warning);
    }
    for (const [first = ''] of cycles.slice(MAX_CYCLES))
      this.note('more-cycles', 'There are more cycles, through these', first);
  }

  list(): Warning[] {
    return [...this.warnings.values()];
  }
}
