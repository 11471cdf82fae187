import { apiClient } from '../support/http.js';
import { PREFIXES, V } from '../support/rdf.js';

export const short = (node) => node['@id'].replace(V, '');
export const texts = (values = []) => values.map((value) => value['@value'] ?? value).sort();

/** A body that is a string is Turtle with the usual prefixes. */
export function openSkos(site, key = site.key) {
  const client = apiClient(site.url, '/openskos', key, { json: 'application/ld+json', text: 'text/turtle' });
  const write = (method) => (path, body, options) =>
    client.send(method, path, { ...options, body: typeof body === 'string' ? PREFIXES + body : body });
  return {
    ...client,
    post: write('POST'),
    put: write('PUT'),
    list: async (path, query) => (await client.get(path, query))['hydra:member'].map(short),
    one: (name, query = { props: 'all' }, kind = 'concept') => client.get(`/${kind}`, { uri: V + name, ...query }),
  };
}

export const ANIMALS = `
:zoo a skos:ConceptScheme; dct:title "Zoo"@en . :farm a skos:ConceptScheme; skos:prefLabel "Farm"@en .
:animal a skos:Concept; skos:inScheme :zoo; skos:prefLabel "animal"@en, "dier"@nl; skos:notation "10"; skos:narrower :bird;
  dct:dateSubmitted "2017-03-05T10:00:00Z"; dct:creator "Ann" .
:mammal a skos:Concept; skos:prefLabel "mammal"@en, "zoogdier"@nl; skos:broader :animal; skos:notation "9";
  skos:definition "It feeds its young on milk"@en; dct:dateSubmitted "2018-03-05T10:00:00Z"; dct:modified "2019-01-01";
  dct:creator <http://example.org/users/u7>; openskos:modifiedBy "Bob"; openskos:toBeChecked "1" .
:dog a skos:Concept; skos:prefLabel "dog"@en, "hond"@nl; skos:altLabel "hound"@en-GB, "canis"; skos:hiddenLabel "dgo"@en;
  skos:broader :mammal; skos:related :cat; skos:exactMatch <http://other.org/dog>; :legs 4; skos:Note "Barks"@en;
  dct:dateApproved "2018-12-31T23:59:59Z"; openskos:acceptedBy "Ann" .
:cat a skos:Concept; xl:prefLabel :catLabel; skos:altLabel "mouser"@en; skos:broader :mammal; openskos:status "candidate" .
:catLabel a xl:Label; xl:literalForm "cat"@en; xl:labelRelation :cowLabel .
:bird a skos:Concept; skos:prefLabel "Éagle bird"@en; skos:scopeNote "Not a dog"@en .
:dodo a skos:Concept; skos:prefLabel "dodo"@en; skos:inScheme :zoo; skos:broader :bird; openskos:status "deleted";
  openskos:dateDeleted "2020-06-01T00:00:00Z"; openskos:deletedBy "Bob" .
:cow a skos:Concept; skos:inScheme :farm; xl:prefLabel :cowLabel; skos:prefLabel "koe"@nl .
:cowLabel a xl:Label; xl:literalForm "cow"@en .
:pets a skos:OrderedCollection; skos:inScheme :zoo; skos:prefLabel "pets"@en; skos:memberList (:dog :cat) .
:all a skos:Collection; skos:inScheme :zoo; skos:prefLabel "all"@en; skos:member :pets, :bird .
<http://example.org/users/u7> a <http://xmlns.com/foaf/0.1/Person>; <http://xmlns.com/foaf/0.1/name> "Una" .
`;
