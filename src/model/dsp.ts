// Holds the little that layers below the DSP API must know of DSP: its node names and its IRIs.

/** The name of a DSP list or node. It is unique within a project. */
export const NODE_NAME = 'http://www.knora.org/ontology/knora-base#listNodeName';

/** An IRI in the only form that DSP's own server takes. */
export function dspUri(shortcode: string, id: Uint8Array): string {
  const base64 = btoa(String.fromCharCode(...id));
  return `http://rdfh.ch/lists/${shortcode}/${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}
