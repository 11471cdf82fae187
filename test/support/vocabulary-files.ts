// One small vocabulary in each of the formats that are mapped to SKOS: boats, with two levels below, and carts.

/** A field is its tag and its content, with "$" before each subfield's code. */
export function iso2709(fields, { leader = 'nz  a', encoding = 'utf8' } = {}) {
  const bodies = fields.map(([tag, content]) =>
    Buffer.from(`${tag < '010' ? '' : '  '}${content.replaceAll('$', '\x1f')}\x1e`, encoding),
  );
  const digits = (number, length) => String(number).padStart(length, '0');
  const startOf = (index) => Buffer.concat(bodies.slice(0, index)).length;
  const directory = fields.map(([tag], index) => tag + digits(bodies[index].length, 4) + digits(startOf(index), 5));
  const base = 25 + 12 * fields.length;
  const head = `${digits(base + startOf(fields.length) + 1, 5)}${leader}22${digits(base, 5)}n  4500${directory.join('')}\x1e`;
  return Buffer.concat([Buffer.from(head), ...bodies, Buffer.from('\x1d')]);
}

export function marcXml(fields, { leader = 'nz  a', prefix = '' } = {}) {
  const element = (name, attributes, content) => `<${prefix}${name}${attributes}>${content}</${prefix}${name}>`;
  const subfield = (part) => element('subfield', ` code="${part[0]}"`, part.slice(1));
  const content = fields.map(([tag, text]) =>
    tag < '010'
      ? element('controlfield', ` tag="${tag}"`, text)
      : element('datafield', ` tag="${tag}" ind1=" " ind2=" "`, text.split('$').slice(1).map(subfield).join('')),
  );
  return element('record', '', element('leader', '', `00000${leader}2200000n  4500`) + content.join('\n'));
}

export const marcCollection = (records) =>
  `<collection xmlns="http://www.loc.gov/MARC21/slim">\n${records.join('\n')}</collection>`;

export const TREE = { Boats: [], Rafts: ['Boats'], Flöße: ['Rafts'], Carts: [] };

export const MARC_RECORDS = [
  { '001': 'l', 150: '$aFlöße', 550: '$wg$aRafts.' },
  { '001': 'b', 150: '$aBoats' },
  { '001': 'r', 150: '$aRafts', 550: '$wg$aWatercraft$0b' },
  { '001': 'c', 150: '$aCarts' },
].map((record) => Object.entries(record).sort());

const jskos = (id, label, more) => ({ uri: `http://e.org/${id}`, prefLabel: { en: label }, ...more });
const JSKOS = [
  jskos('b', 'Boats'),
  jskos('r', 'Rafts', { broader: [{ uri: 'http://e.org/b' }] }),
  jskos('l', 'Flöße', { broader: [{ uri: 'http://e.org/r', prefLabel: { en: 'Rafts' } }, null] }),
  jskos('c', 'Carts'),
];
const JSKOS_NESTED = [
  jskos('b', 'Boats', { narrower: [jskos('r', 'Rafts', { narrower: [jskos('l', 'Flöße')] })] }),
  JSKOS[3],
];

const claml = (code, label, links = '') =>
  `<Class code="${code}" kind="category">${links}<Rubric kind="preferred"><Label xml:lang="en">${label}</Label></Rubric></Class>`;

const fhir = (code, display, more) => ({ code, display, ...more });
const under = (code) => ({ property: [{ code: 'above', valueCode: code }] });
const fhirXml = (code, display, more = '') =>
  `<concept><code value="${code}"/><display value="${display}"/>${more}</concept>`;
const CODE_SYSTEM = {
  resourceType: 'CodeSystem',
  url: 'http://e.org/cs',
  concept: [
    fhir('b', 'Boats', { concept: [fhir('r', 'Rafts', { concept: [fhir('l', 'Flöße')] })] }),
    fhir('c', 'Carts'),
  ],
};

/** By a name that starts with the format. */
export const VOCABULARY_FILES = {
  'marc records': Buffer.concat(MARC_RECORDS.map((fields) => iso2709(fields))).toString(),
  'marcxml collection': marcCollection(MARC_RECORDS.map((fields) => marcXml(fields))),
  'marcxml in OAI-PMH': `<OAI-PMH xmlns:m="http://www.loc.gov/MARC21/slim"><ListRecords>${MARC_RECORDS.map(
    (fields) => `<record><header/><metadata>${marcXml(fields, { prefix: 'm:' })}</metadata></record>`,
  ).join('')}</ListRecords></OAI-PMH>`,
  'obo without a header': `[Term]\r\nid: X:b\r\nname: Boats\r\n\r\n[Term]\r\nid: X:r\r\nname: Rafts\r\nis_a: X:b ! Boats\r
[Term]\r\nid: X:l\r\nname: Flöße\r\nis_a: X:r {source="a ! b"} ! Rafts\r\n\r\n[Term]\r\nid: X:c\r\nname: Carts`,
  'jskos lines': JSKOS.map((concept) => JSON.stringify(concept)).join('\n'),
  'jskos array': JSON.stringify(JSKOS_NESTED, null, 2),
  'jskos scheme': JSON.stringify({
    '@context': 'https://gbv.github.io/jskos/context.json',
    ...jskos('s', 'Vehicles', { concepts: JSKOS_NESTED }),
  }),
  'claml classes': `<?xml version="1.0"?><!DOCTYPE ClaML SYSTEM "ClaML.dtd"><ClaML version="2.0.0"><Title name="V">Vehicles</Title>
${claml('B', 'Boats', '<SubClass code="B1"/>')}${claml('B1', 'Rafts')}${claml('B1.1', 'Flöße', '<SuperClass code="B1"/>')}${claml('C', 'Carts')}</ClaML>`,
  'fhir nested': JSON.stringify(CODE_SYSTEM),
  'fhir bundle with parents': JSON.stringify({
    resourceType: 'Bundle',
    entry: [
      {
        resource: {
          ...CODE_SYSTEM,
          property: [{ code: 'above', uri: 'http://hl7.org/fhir/concept-properties#parent' }],
          concept: [
            fhir('l', 'Flöße', under('r')),
            fhir('b', 'Boats'),
            fhir('r', 'Rafts', under('b')),
            fhir('c', 'Carts'),
          ],
        },
      },
    ],
  }),
  'fhir-xml nested': `<CodeSystem xmlns="http://hl7.org/fhir"><url value="http://e.org/cs"/>
${fhirXml('b', 'Boats', fhirXml('r', 'Rafts', fhirXml('l', 'Flöße')))}${fhirXml('c', 'Carts')}</CodeSystem>`,
};
