// Is the root component, which frames each page and provides the state that all components share.

import { type ReactNode, useEffect, useState } from 'react';
import type { PageData } from '../common/page.js';
import { AppContext, type AppState, type Notice } from './context.js';
import { useNavigation } from './navigation.js';
import { PageContent } from './pages/content.js';
import { EditorSlot } from './parts/editor-slot.js';
import { Header } from './parts/header.js';
import { Toast } from './parts/toast.js';
import { VocabularyBar } from './parts/vocabulary-bar.js';
import type { DialogTask } from './tasks.js';
import { Sidebar } from './tree/sidebar.js';

export function documentTitle({ title, vocabulary }: PageData): string {
  return [...new Set([title, vocabulary?.label.value ?? 'Termarium'])].join(' · ');
}

export function App({ first, ...parts }: { first: PageData } & Pick<AppState, 'editor' | 'treeRows'>): ReactNode {
  const { page, visit, isBusy, ...navigation } = useNavigation(first);
  const [notice, notify] = useState<Notice>();
  const [dialog, setDialog] = useState<{ task?: DialogTask; url: string }>();
  const { site, vocabulary, tree } = page;
  const openDialog = (task?: DialogTask): void => setDialog({ task, url: site.url });
  if (dialog && dialog.url !== site.url) setDialog(undefined);
  useEffect(() => {
    document.title = documentTitle(page);
    // Some browsers share this link in place of the address, and it is the first page's.
    if (page !== first) document.querySelector('link[rel=canonical]')?.remove();
    document.documentElement.dataset.live = '';
  }, [page, first]);

  return (
    <AppContext value={{ ...page, ...navigation, notify, openDialog, ...parts }}>
      <a className="skip" href="#content">
        Skip to the content
      </a>
      <div className="progress-line" hidden={!isBusy} />
      <Header />
      {vocabulary && <VocabularyBar />}
      <div className={tree ? 'workspace' : 'sheet'}>
        {tree && <Sidebar start={tree} />}
        <main id="content" tabIndex={-1} aria-busy={isBusy}>
          <PageContent key={page.content.view === 'search' ? 'search' : visit} />
        </main>
      </div>
      {dialog?.task && <EditorSlot task={dialog.task} isSilent />}
      <Toast notice={notice} />
    </AppContext>
  );
}
