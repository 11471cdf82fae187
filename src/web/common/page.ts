// Defines the data that the server hands to the components: inside the first HTML, and as JSON on each later step.

import type { KeyView } from '../../core/access/credentials.js';
import type { InstitutionView } from '../../core/access/institutions.js';
import type { UserView } from '../../core/access/users.js';
import type { ThreadView } from '../../core/comments.js';
import type { IcdTables } from '../../core/icd/tables.js';
import type { HashDocument } from '../../core/linked-data/addresses.js';
import type { ProjectDetails, ProjectView } from '../../core/projects.js';
import type { QualityReport } from '../../core/quality/report.js';
import type { ResourceView } from '../../core/read/resources.js';
import type { SchemeView } from '../../core/read/schemes.js';
import type { HitContext } from '../../core/read/search/hit-context.js';
import type { LanguageCounts, RecentConcept } from '../../core/read/statistics.js';
import type { ShownText, Summary } from '../../core/read/summaries.js';
import type { IndexItem } from '../../core/read/tree/alphabetical.js';
import type { Paths } from '../../core/read/tree/paths.js';
import type { BranchWindow } from '../../core/read/tree/windows.js';
import type { Vocabulary, VocabularyCard } from '../../core/read/vocabularies.js';
import type { Role } from '../../model/access.js';
import type { Changes, LocalWorkReport } from '../../model/import/report.js';
import type { Check } from '../../model/quality.js';
import type { IcdTab } from './icd.js';
import type { Details, PropertyRow, Shown, ShownChange, ShownClash, ShownEvent, ShownHit } from './shown.js';

/** With this request header, a page answers with its data alone. */
export const DATA_HEADER = 'x-termarium-page';

/** A page hands an IRI's fragment to the server as this, the last parameter of the same address. */
export const FRAGMENT_PARAMETER = 'fragment';

/** What a page that is meant for search engines tells them. */
export interface Indexing {
  canonical: string;
  description: string;
}

export interface Site {
  /** The public address, and its path alone. Neither has a closing slash. */
  baseUrl: string;
  basePath: string;
  /** This page's path and query, below the base. */
  url: string;
  script: string;
  user: { name: string; role: Role } | null;
  /** The two choices that every link passes on. */
  lang?: string;
  deprecated?: 'exclude';
}

export type TreeKind = 'concept' | 'collection';

export interface TreeStart {
  kind: TreeKind;
  /** By the parent's URI; `''` is the top. */
  branches: [parent: string, window: BranchWindow][];
  /** The paths to open, each as its URIs with spaces between. */
  open: string[];
  current?: string;
}

/** The query parameters of the pages before and after, where there are any. */
export interface Turns {
  previous?: Record<string, string | number>;
  next?: Record<string, string | number>;
}

export type Concept = Summary &
  Pick<ResourceView, 'project' | 'revision' | 'stamps'> & {
    parents: Summary[];
    successors: Summary[];
    children: number;
    openThreads: number;
    hasIcdTables: boolean;
  };

export type ConceptTab =
  | { name: 'details'; details: Details }
  | { name: IcdTab; icd: IcdTables }
  | { name: 'links'; row: PropertyRow; turns: Turns }
  | { name: 'history'; changes: ShownChange[]; turns: Turns }
  | { name: 'comments'; threads: ThreadView[] };

export interface SearchFilters {
  q: string;
  scheme?: string;
  branch?: string;
  group?: string;
  fields?: string;
  in?: string;
  kind?: string;
  status?: string;
  order?: string;
}

export type ListedResource = Summary & HitContext;

interface Views {
  home: { cards: (Omit<VocabularyCard, 'description'> & { description: ShownText | null })[]; turns: Turns };
  search: {
    filters: SearchFilters;
    /** The concept of `branch`, or else the collection of `group`. */
    within?: Summary;
    schemes: SchemeView[];
    hits: ShownHit[];
    total: number;
    problem?: string;
    turns: Turns;
  };
  about: {
    description: Shown[];
    rows: PropertyRow[];
    counts: { concepts: number; collections: number };
    languages: LanguageCounts[];
  };
  index: { initials: string[]; letter: string; items: IndexItem[]; turns: Turns };
  top: { kind: TreeKind; items: Summary[]; total: number; turns: Turns };
  recent: { items: RecentConcept[]; turns: Turns };
  deprecated: { items: ListedResource[]; turns: Turns };
  deleted: { items: ListedResource[]; turns: Turns };
  review: { items: ListedResource[]; turns: Turns };
  quality: { report: QualityReport; check?: Check; turns: Turns };
  history: { changes: ShownChange[]; turns: Turns };
  'import-report': {
    change: number;
    at: string;
    author: string;
    project: string;
    isUndone: boolean;
    changes: Changes;
    /** Without the items of its clashes. */
    localWork?: LocalWorkReport;
    /** One page of the clashes, and how many the report lists in all. */
    clashes: { items: ShownClash[]; listed: number };
    turns: Turns;
  };
  concept: { concept: Concept; paths: Paths; tab: ConceptTab };
  'hash-document': HashDocument;
  'sign-in': { next: string; name?: string; problem?: string };
  setup: { code: string; problem?: string };
  failure: { status: number; message: string };
  settings: object;
  new: { projects: ProjectView[] };
  import: { projects: ProjectView[]; project?: string; scheme?: string };
  projects: { projects: ProjectView[]; institutions: InstitutionView[] };
  project: { project: ProjectDetails; schemes: SchemeView[] };
  users: { users: UserView[]; institutions: InstitutionView[]; events: ShownEvent[]; turns: Turns };
  user: { user: UserView; keys: KeyView[] };
}

export type ViewContent = { [View in keyof Views]: { view: View } & Views[View] }[keyof Views];
export type ContentOf<View extends keyof Views> = Extract<ViewContent, { view: View }>;

export interface PageData {
  site: Site;
  title: string;
  /** What the language switch offers outside a vocabulary. */
  languages?: string[];
  vocabulary?: Vocabulary;
  tree?: TreeStart;
  content: ViewContent;
}
