// Turns queries into SQLite's text, in a form that is planned only once.

import { SqliteQueryCompiler } from 'kysely';

/** SQLite plans a statement anew at every run if it can look at the value of a limit or a pattern. A plus hides it. */
export class FixedPlanCompiler extends SqliteQueryCompiler {
  protected override getCurrentParameterPlaceholder(): string {
    return '+?';
  }
}
