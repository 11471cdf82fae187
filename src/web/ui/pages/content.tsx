// Picks the component for the open page's content.

import type { ReactNode } from 'react';
import { useApp } from '../context.js';
import { EditorSlot } from '../parts/editor-slot.js';
import { Heading } from '../parts/layout.js';
import { About } from './about.js';
import { ConceptPage } from './concept.js';
import { Failure } from './failure.js';
import { HashDocumentPage } from './hash-document.js';
import { Home } from './home.js';
import { ImportReportPage } from './import-report.js';
import { Deleted, Deprecated, History, Index, Recent, Top } from './lists.js';
import { Quality } from './quality.js';
import { Review } from './review.js';
import { Search } from './search.js';
import { Setup, SignIn } from './sign-in.js';

export function PageContent(): ReactNode {
  const { content } = useApp();
  switch (content.view) {
    case 'home':
      return <Home {...content} />;
    case 'search':
      return <Search {...content} />;
    case 'about':
      return <About {...content} />;
    case 'concept':
      return <ConceptPage {...content} />;
    case 'index':
      return <Index {...content} />;
    case 'top':
      return <Top {...content} />;
    case 'recent':
      return <Recent {...content} />;
    case 'deprecated':
      return <Deprecated {...content} />;
    case 'deleted':
      return <Deleted {...content} />;
    case 'review':
      return <Review {...content} />;
    case 'quality':
      return <Quality {...content} />;
    case 'history':
      return <History {...content} />;
    case 'import-report':
      return <ImportReportPage {...content} />;
    case 'sign-in':
      return <SignIn {...content} />;
    case 'setup':
      return <Setup {...content} />;
    case 'hash-document':
      return <HashDocumentPage {...content} />;
    case 'failure':
      return <Failure {...content} />;
    default:
      return (
        <div className="managing">
          <Heading />
          <EditorSlot task={content} />
        </div>
      );
  }
}
