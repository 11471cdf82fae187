// Offers the buttons and menus that change a concept, as far as the user may.

import type { ReactNode } from 'react';
import type { Concept } from '../../common/page.js';
import { useApp, useMayEdit } from '../context.js';
import { Icon } from '../parts/icon.js';
import { Menu } from '../parts/menu.js';
import type { DialogTask } from '../tasks.js';

const CONCEPT_WORDS = { child: 'Narrower concept', sibling: 'Sibling concept' };
const GROUP_WORDS = { child: 'Subgroup', sibling: 'Group beside it' };

export function ConceptActions({ concept, onEdit }: { concept: Concept; onEdit(): void }): ReactNode {
  const { site, openDialog } = useApp();
  const isEditor = useMayEdit('editor');
  const isAdministrator = useMayEdit('administrator');
  const { kind, status, stamps, parents } = concept;
  if (!isEditor || status === 'deleted') return null;
  const mayChange = isAdministrator || (status === 'candidate' && stamps.created?.by === site.user?.name);
  const treeKind = kind === 'concept' || (kind === 'collection' && isAdministrator) ? kind : undefined;
  const item = (label: string, task: DialogTask, className?: string): ReactNode => (
    <button type="button" className={className} onClick={() => openDialog(task)}>
      {label}
    </button>
  );
  const { child, sibling } = kind === 'collection' ? GROUP_WORDS : CONCEPT_WORDS;
  return (
    <div className="actions with-script">
      {mayChange && (
        <button type="button" className="button primary" onClick={onEdit}>
          <Icon name="edit" /> Edit
        </button>
      )}
      {treeKind && (
        <Menu label={isAdministrator ? 'Add' : 'Propose'}>
          {item(`${child}…`, { view: 'create', kind: treeKind, parent: concept })}
          {item(`${sibling}…`, {
            view: 'create',
            kind: treeKind,
            parent: parents.find((each) => each.kind === kind),
            after: concept,
          })}
        </Menu>
      )}
      {mayChange && (
        <Menu label="More">
          {treeKind && item('Move…', { view: 'move', concept })}
          {isAdministrator && kind === 'concept' && item('Merge into another…', { view: 'merge', concept })}
          {isAdministrator && treeKind && status !== 'obsolete' && item('Deprecate…', { view: 'deprecate', concept })}
          {item('Delete…', { view: 'delete', concept }, 'danger')}
        </Menu>
      )}
    </div>
  );
}
