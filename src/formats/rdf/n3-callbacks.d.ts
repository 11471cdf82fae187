// Declares the named callbacks of the N3.js parser and the two inner members that we use, which its published types lack.

import type { EventEmitter } from 'node:events';
import 'n3';

declare module 'n3' {
  interface Parser<Q extends BaseQuad = Quad> {
    _supportsQuads: boolean;
    _resolveRelativeIRI(iri: string): string | null;
    parse(
      input: EventEmitter,
      callbacks: {
        onQuad(error: Error | null, quad: Q | null): void;
        onPrefix(name: string, namespace: NamedNode): void;
        onToken(token: { line: number; type: string }): void;
      },
    ): void;
  }
}
