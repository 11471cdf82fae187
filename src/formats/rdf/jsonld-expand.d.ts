// Declares the part of the jsonld library that we use, since its published types are several versions behind.

declare module 'jsonld' {
  export interface JsonLdEvent {
    code: string;
    message: string;
    details: Record<string, unknown>;
  }

  export interface ExpandedValue {
    '@value': unknown;
    '@language'?: string;
    '@direction'?: string;
    '@type'?: string;
  }

  export interface ExpandedList {
    '@list': Expanded[];
  }

  export interface ExpandedNode {
    '@id'?: string;
    '@type'?: string[];
    '@graph'?: ExpandedNode[];
    '@included'?: ExpandedNode[];
    '@reverse'?: Record<string, ExpandedNode[]>;
    [property: `${string}:${string}`]: Expanded[];
  }

  export type Expanded = ExpandedValue | ExpandedList | ExpandedNode;

  export interface RemoteDocument {
    documentUrl: string;
    document: object;
  }

  interface ExpandOptions {
    base: string;
    documentLoader(url: string): Promise<RemoteDocument>;
    expandContext?: object;
    contextResolver: object;
    eventHandler(call: { event: JsonLdEvent }): void;
  }

  const jsonld: { expand(document: unknown, options: ExpandOptions): Promise<ExpandedNode[]> };
  export default jsonld;
}

declare module 'jsonld/lib/ContextResolver.js' {
  export default class ContextResolver {
    constructor(options: { sharedCache: Map<string, unknown> });
  }
}
