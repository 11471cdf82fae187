// Calls every list method of dsp-js, and prints what each returned. It needs a process of its own for its globals.
import { firstValueFrom } from 'rxjs';

const dsp = await import('@dasch-swiss/dsp-js');
const { admin, v2 } = new dsp.KnoraApiConnection(new dsp.KnoraApiConfig('http', '127.0.0.1', Number(process.argv[2])));
const lists = admin.listsEndpoint;
const results = {};

async function call(name, observable) {
  const answer = await firstValueFrom(observable).catch((error) => ({ failed: error.status ?? String(error) }));
  results[name] = answer.body ?? answer;
  return results[name];
}

const make = (type, fields) => Object.assign(new dsp[type](), fields);
const en = (value) => [make('StringLiteral', { value, language: 'en' })];

await call('wrongLogin', v2.auth.login('email', 'ada@example.org', 'not the password'));
await call('login', v2.auth.login('email', 'ada@example.org', 'a long password'));
await call('checkCredentials', v2.auth.checkCredentials());
await call('getProjects', admin.projectsEndpoint.getProjects());
const projectIri = (await call('getProjectByShortcode', admin.projectsEndpoint.getProjectByShortcode('0001'))).project
  .id;
await call('getProjectByIri', admin.projectsEndpoint.getProjectByIri(projectIri));
await call('getProjectByShortname', admin.projectsEndpoint.getProjectByShortname('v'));

const root = (
  await call('createList', lists.createList(make('CreateListRequest', { projectIri, labels: en('Trees') })))
).list.listinfo.id;
const child = async (parentNodeIri, name) =>
  (
    await call(
      'createChildNode',
      lists.createChildNode(make('CreateChildNodeRequest', { parentNodeIri, projectIri, name, labels: en(name) })),
    )
  ).nodeinfo.id;
const [oak, ash] = [await child(root, 'oak'), await child(root, 'ash')];
await call(
  'updateListInfo',
  lists.updateListInfo(make('UpdateListInfoRequest', { listIri: root, projectIri, labels: en('Woods') })),
);
await call(
  'updateChildNode',
  lists.updateChildNode(make('UpdateChildNodeRequest', { listIri: oak, projectIri, comments: en('Strong') })),
);
await call('updateChildName', lists.updateChildName(ash, make('UpdateChildNodeNameRequest', { name: 'fraxinus' })));
await call(
  'updateChildLabels',
  lists.updateChildLabels(ash, make('UpdateChildNodeLabelsRequest', { labels: en('Ash') })),
);
await call(
  'updateChildComments',
  lists.updateChildComments(ash, make('UpdateChildNodeCommentsRequest', { comments: en('Pale') })),
);
await call('deleteChildComments', lists.deleteChildComments(ash));
await call(
  'repositionChildNode',
  lists.repositionChildNode(ash, make('RepositionChildNodeRequest', { parentNodeIri: oak, position: -1 })),
);
await call('getLists', lists.getLists());
await call('getListsInProject', lists.getListsInProject(projectIri));
await call('getList', lists.getList(root));
await call('getNode', lists.getList(oak));
await call('getListInfo', lists.getListInfo(root));
await call('getListNodeInfo', lists.getListNodeInfo(ash));
await call('v2List', v2.list.getList(root));
await call('v2Node', v2.list.getNode(oak));
await call('deleteListNode', lists.deleteListNode(ash));
await call('deleteList', lists.deleteListNode(root));
await call('logout', v2.auth.logout());
await call('afterLogout', lists.createList(make('CreateListRequest', { projectIri, labels: en('No') })));

const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(lists)).filter((name) => name !== 'constructor');
console.log(JSON.stringify({ results, methods }));
