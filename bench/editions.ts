// The suite "editions" measures checking a vocabulary and replacing it by a new edition, beside importing it.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runNode } from './processes.js';
import { type BenchSetting, turtleOf } from './setting.js';

/** The Turtle with every nth text that has a language changed. */
function edition(turtle: string, nth: number): string {
  let count = 0;
  return turtle.replace(/"@(?=[a-z]{2})/g, (end) => {
    count++;
    return count % nth === 0 ? ` revised${end}` : end;
  });
}

export function benchEditions({ file, folder, rounds }: BenchSetting): void {
  const turtle = turtleOf(file);
  const few = join(folder, 'few.ttl');
  const all = join(folder, 'all.ttl');
  writeFileSync(few, edition(turtle, 200));
  writeFileSync(all, edition(turtle, 1));
  const steps = Object.entries({
    import: file,
    'check the file': file,
    'check the project': file,
    'replace, one text in 200 changed': few,
    'replace, every text changed': all,
  });
  for (let round = 1; round <= rounds; round++)
    for (const [step, input] of steps)
      console.log(runNode(join(import.meta.dirname, 'edition-step.js'), [step, input, join(folder, `${round}.db`)]));
}
