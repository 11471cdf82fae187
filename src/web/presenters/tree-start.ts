// Reads the branches that the tree shows when a page opens.

import type { Database } from '../../core/database.js';
import { cacheUntilChanged } from '../../core/read/cache.js';
import type { Summary } from '../../core/read/summaries.js';
import { type BranchWindow, readBranch } from '../../core/read/tree/windows.js';
import type { Vocabulary } from '../../core/read/vocabularies.js';
import type { Actor } from '../../model/access.js';
import type { TreeKind, TreeStart } from '../common/page.js';
import type { Choices } from '../routes/parameters.js';

/** More would make the tree too long to scan. The page lists all paths. */
const MAX_OPEN_PATHS = 3;
const MAX_OPEN_DEPTH = 40;

const CACHED_ROWS = 20_000;
/** The upper levels are the same on most pages of a vocabulary, and are most of what a page reads. */
const cachedBranches = cacheUntilChanged<BranchWindow>(CACHED_ROWS, ({ items }) => items.length + 1);

/** The tree, opened along the paths to a resource. */
export async function treeStart(
  database: Database,
  actor: Actor,
  vocabulary: Vocabulary,
  { kind, lang, deprecated }: Choices & { kind: TreeKind },
  paths: Summary[][] = [],
): Promise<TreeStart> {
  const branches = new Map<string, BranchWindow>();
  const read = (parent?: string, around?: string): Promise<BranchWindow> => {
    const request = { scheme: vocabulary.id, kind, lang, deprecated, parent, around };
    return cachedBranches(vocabulary, JSON.stringify(request), () => readBranch(database, actor, request));
  };
  const load = async (parent?: string, around?: string): Promise<void> => {
    if (branches.has(parent ?? '')) return;
    const first = await read(parent);
    const isEnough =
      around === undefined || first.items.length === first.total || first.items.some(({ uri }) => uri === around);
    branches.set(parent ?? '', isEnough ? first : await read(parent, around));
  };
  await load(undefined, paths[0]?.[0]?.uri);
  const open: string[] = [];
  for (const path of paths.slice(0, MAX_OPEN_PATHS)) {
    const uris = path.map(({ uri }) => uri);
    for (const [depth, uri] of uris.slice(0, MAX_OPEN_DEPTH).entries()) {
      const row = branches.get(uris[depth - 1] ?? '')?.items.find((item) => item.uri === uri);
      if (row?.hasChildren !== false) await load(uri, uris[depth + 1]);
      open.push(uris.slice(0, depth + 1).join(' '));
    }
  }
  return { kind, branches: [...branches], open };
}
