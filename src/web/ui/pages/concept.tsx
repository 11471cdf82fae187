// Shows a concept's page, with its tabs or with the form that edits it.

import type { ReactNode } from 'react';
import { number } from '../../../model/text/plurals.js';
import { ICD_TABS, ICD_TITLES } from '../../common/icd.js';
import type { Concept, ConceptTab, ContentOf } from '../../common/page.js';
import { useApp, useConceptUrl } from '../context.js';
import { ChangeList } from '../parts/change-list.js';
import { EditorSlot } from '../parts/editor-slot.js';
import { Pager, Section } from '../parts/layout.js';
import { Link } from '../parts/link.js';
import { Values } from '../parts/rows.js';
import { TabStrip } from '../parts/tab-strip.js';
import { useEditMode } from '../use-edit-mode.js';
import { ConceptActions } from './concept-actions.js';
import { ConceptDetails } from './concept-details.js';
import { ConceptNotices, ConceptPaths, ConceptTitle } from './concept-head.js';
import { IcdView } from './concept-icd.js';

function Tabs({ concept, current }: { concept: Concept; current: ConceptTab['name'] }): ReactNode {
  const { site, tree } = useApp();
  const urlOf = useConceptUrl();
  const tab = (name: ConceptTab['name'], title: ReactNode): ReactNode => (
    <Link
      key={name}
      href={urlOf(concept, {
        tab: name === 'details' ? undefined : name,
        tree: tree?.kind === concept.kind ? undefined : tree?.kind,
      })}
      aria-current={name === current ? 'page' : undefined}
    >
      {title}
    </Link>
  );
  if (!site.user && !concept.hasIcdTables && current === 'details') return null;
  return (
    <nav className="views" aria-label="Views of the concept">
      <TabStrip current={current}>
        {tab('details', 'Details')}
        {concept.hasIcdTables && ICD_TABS.map((name) => tab(name, ICD_TITLES[name]))}
        {site.user && tab('history', 'History')}
        {site.user &&
          tab(
            'comments',
            <>Comments {concept.openThreads > 0 && <span className="count">{concept.openThreads}</span>}</>,
          )}
      </TabStrip>
    </nav>
  );
}

function TabContent({ concept, tab }: { concept: Concept; tab: ConceptTab }): ReactNode {
  switch (tab.name) {
    case 'details':
      return <ConceptDetails concept={concept} {...tab.details} />;
    case 'history':
      return <ChangeList {...tab} areNamed={false} />;
    case 'comments':
      return <EditorSlot task={{ view: 'comments', concept, threads: tab.threads }} />;
    case 'links':
      return (
        <Section title={`${tab.row.name}: ${number(tab.row.total ?? 0)}`}>
          <Values values={tab.row.values} />
          <Pager turns={tab.turns} />
        </Section>
      );
    default:
      return <IcdView table={tab.name} icd={tab.icd} />;
  }
}

export function ConceptPage({ concept, paths, tab }: ContentOf<'concept'>): ReactNode {
  const [isEditing, setEditing] = useEditMode();
  const form = { uri: concept.uri, project: concept.project, onClose: () => setEditing(false) };
  const ancestors = paths.paths.flatMap((path) => path.slice(0, -1).reverse());
  return (
    <article className="concept">
      <ConceptPaths {...paths} />
      <header className="heading">
        <ConceptTitle concept={concept} />
        {!isEditing && <ConceptActions concept={concept} onEdit={() => setEditing(true)} />}
      </header>
      {isEditing ? (
        <EditorSlot
          task={
            'icd' in tab
              ? { view: 'icd', ...form, table: tab.name, icd: tab.icd, ancestors }
              : { view: 'edit', ...form }
          }
        />
      ) : (
        <>
          <ConceptNotices concept={concept} />
          <Tabs concept={concept} current={tab.name} />
          <TabContent concept={concept} tab={tab} />
        </>
      )}
    </article>
  );
}
