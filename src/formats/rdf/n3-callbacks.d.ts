import type { EventEmitter } from 'node:events';
import 'n3';

// Named callbacks, which the library has and its published types lack.
declare module 'n3' {
  interface Parser<Q extends BaseQuad = Quad> {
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
