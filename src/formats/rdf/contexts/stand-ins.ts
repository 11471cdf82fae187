// Decides what stands in for each remote context of a JSON-LD document, since none is ever loaded.

import type { RemoteDocument } from 'jsonld';
import type { Intake } from '../intake.js';
import { addressesIn, givenContext } from './given.js';
import { knownContext } from './known.js';

export class StandIns {
  /** The user's context, if the document names none whose place it could take. */
  readonly initial: object | undefined;
  /** The address that nothing stood in for. */
  refused: string | undefined;
  private readonly intake: Intake;
  readonly given: object | undefined;
  /** The addresses that keep our own terms although the user gave a context. */
  private readonly keptKnown: Set<string>;

  constructor(document: unknown, intake: Intake) {
    this.intake = intake;
    this.given = intake.context === undefined ? undefined : givenContext(intake.context);
    this.keptKnown = addressesIn(this.given);
    const named = [...addressesIn(this.given && document)].filter((address) => !this.keptKnown.has(address));
    const known = named.filter(knownContext);
    // The user's context is meant for those that we do not know, if there are any.
    if (known.length < named.length) for (const address of known) this.keptKnown.add(address);
    this.initial = named.length === 0 ? this.given : undefined;
  }

  load(url: string): Promise<RemoteDocument> {
    const document = this.given && !this.keptKnown.has(url) ? this.given : this.known(url);
    // The processor changes what it is handed.
    if (document) return Promise.resolve({ documentUrl: url, document: structuredClone(document) });
    this.refused = url;
    return Promise.reject(new Error('Remote contexts are not loaded'));
  }

  private known(url: string): object | undefined {
    const terms = knownContext(url);
    if (!terms) return undefined;
    this.intake.sink.warn(
      'known-context',
      'A remote context was not loaded but read by a built-in table of its main terms; --context takes the original',
      url,
    );
    return { '@context': terms };
  }
}
