// Defines what a page can ask the editor's script to show.

import type { ThreadView } from '../../core/comments.js';
import type { IcdTables } from '../../core/icd/tables.js';
import type { Summary } from '../../core/read/summaries.js';
import type { IcdTab } from '../common/icd.js';
import type { Concept, ContentOf, TreeKind } from '../common/page.js';

/** What opens in a dialog. */
export type DialogTask =
  | { view: 'create'; kind: TreeKind; parent?: Summary; after?: Summary }
  | { view: 'move' | 'merge' | 'deprecate' | 'delete'; concept: Concept }
  | { view: 'reject'; candidate: Summary & { revision: number } }
  | { view: 'order-by-hand' };

/** What the editor's script can show. */
export type EditorTask =
  | DialogTask
  | { view: 'edit'; uri: string; project: string; onClose(): void }
  | {
      view: 'icd';
      uri: string;
      project: string;
      table: IcdTab;
      icd: IcdTables;
      /** The nearest first. */
      ancestors: Summary[];
      onClose(): void;
    }
  | { view: 'comments'; concept: Concept; threads: ThreadView[] }
  | ContentOf<'settings' | 'new' | 'import' | 'projects' | 'project' | 'users' | 'user'>;
