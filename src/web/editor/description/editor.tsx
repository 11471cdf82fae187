// Loads a resource's description into the form and saves it, merging with what others have saved meanwhile.

import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { RelationTypeView } from '../../../core/read/relation-types.js';
import type { ResourceView } from '../../../core/read/resources.js';
import { messageOf } from '../../../model/errors.js';
import { unique } from '../../../model/iterables.js';
import { primaryOf } from '../../../model/text/language.js';
import { MAX_QUOTED_TITLE_LENGTH, MAX_SUMMARY_LENGTH } from '../../common/limits.js';
import { byLanguageName, NOTES, titleOf } from '../../common/names.js';
import { useApp, useLanguage } from '../../ui/context.js';
import { Trouble } from '../../ui/parts/layout.js';
import { callApi, lookUp, RequestError } from '../../ui/requests.js';
import { useSaving } from '../../ui/use-saving.js';
import { Form, type FormResult } from '../parts/form.js';
import { type Choice, compare, merged } from './comparison.js';
import { Conflict } from './conflict.js';
import { differ, type FormEntry, missingFrom, tidied, type Version, versionOf } from './entries.js';
import type { Lines } from './lines.js';
import { operationsFor } from './operations.js';
import { LABELS, Parts } from './parts.js';

interface Props {
  uri: string;
  project: string;
  onClose(): void;
}

interface Opened {
  base: Version;
  relationTypes: RelationTypeView[];
}

/** The reader's language first, then the others by name; in each, the preferred label first. */
function inFormOrder(entries: FormEntry[], language = ''): FormEntry[] {
  const langOf = ({ value }: FormEntry): string => ('value' in value ? (value.lang ?? '') : '');
  const rankOf = ({ property }: FormEntry): number => [...LABELS, ...NOTES, property].indexOf(property);
  const isOwn = (entry: FormEntry): number => Number(primaryOf(langOf(entry)) === primaryOf(language));
  return entries.toSorted(
    (a, b) => isOwn(b) - isOwn(a) || byLanguageName(langOf(a), langOf(b)) || rankOf(a) - rankOf(b),
  );
}

function useReading({ uri, project }: Props): () => Promise<Version> {
  const { site } = useApp();
  return async () => versionOf(await lookUp<ResourceView>(site, 'resource', { uri, project }));
}

function DescriptionForm({ base, relationTypes, ...props }: Props & Opened): ReactNode {
  const { uri, project, onClose } = props;
  const { save } = useSaving();
  const read = useReading(props);
  const language = useLanguage();
  const [entries, setEntries] = useState(() => inFormOrder(base.entries, language));
  const [conflict, setConflict] = useState<{ theirs: Version; authors: string[] }>();
  const [chosen, setChosen] = useState<ReadonlyMap<string, Choice>>(new Map());
  const mine = tidied(entries, base.entries);
  const lines: Lines = {
    uri,
    entries,
    typed: new Set(missingFrom(base.entries, entries).map(({ id }) => id)),
    put: (entry) =>
      setEntries((old) =>
        old.some(({ id }) => id === entry.id)
          ? old.map((each) => (each.id === entry.id ? entry : each))
          : [...old, entry],
      ),
    remove: (id) => setEntries((old) => old.filter((each) => each.id !== id)),
  };

  const saveOver = async (current: Version, summary: string): Promise<FormResult> => {
    const operations = operationsFor(current, merged(compare(base.entries, mine, current.entries), chosen));
    if (operations.length === 0) return undefined;
    try {
      const request = { project, operations, expected: { [uri]: current.resource.revision } };
      await save(
        { ...request, summary: summary || `Edited "${titleOf(base.resource).slice(0, MAX_QUOTED_TITLE_LENGTH)}"` },
        'Saved.',
      );
      return undefined;
    } catch (error) {
      if (!(error instanceof RequestError) || error.problem.code !== 'stale') throw error;
      const theirs = await read();
      // A new child, say, raises the revision but is nothing to ask about.
      if (!differ(current.entries, theirs.entries)) return saveOver(theirs, summary);
      const authors = error.problem.changes?.map(({ author }) => author) ?? [];
      setConflict({ theirs, authors: unique([...(conflict?.authors ?? []), ...authors]) });
      return 'stay';
    }
  };

  return (
    <Form
      className="description"
      label={conflict ? 'Save the merged version' : 'Save'}
      isDirty={differ(base.entries, mine)}
      submit={(fields) => saveOver(conflict?.theirs ?? base, fields.text('summary'))}
      onClose={onClose}
      extra={
        <input
          name="summary"
          aria-label="Reason, for the history"
          placeholder="Reason (optional)"
          maxLength={MAX_SUMMARY_LENGTH}
          dir="auto"
          autoComplete="off"
        />
      }
    >
      {conflict && (
        <Conflict
          authors={new Intl.ListFormat('en').format(conflict.authors) || 'someone else'}
          revision={conflict.theirs.resource.revision}
          fields={compare(base.entries, mine, conflict.theirs.entries)}
          chosen={chosen}
          onChoose={(key, choice) => setChosen(new Map(chosen).set(key, choice))}
        />
      )}
      <Parts resource={base.resource} relationTypes={relationTypes} lines={lines} />
    </Form>
  );
}

/** Reads the resource afresh, since the page may have been open for long. */
export function DescriptionEditor(props: Props): ReactNode {
  const { site } = useApp();
  const read = useReading(props);
  const [opened, setOpened] = useState<Opened | Error>();
  const frame = useRef<HTMLDivElement>(null);
  const open = useEffectEvent(async (): Promise<Opened> => {
    const types = callApi<{ items: RelationTypeView[] }>(site, 'GET', `/projects/${props.project}/relation-types`);
    const [base, { items }] = await Promise.all([read(), types]);
    return { base, relationTypes: items };
  });
  useEffect(() => void open().then(setOpened, (error: unknown) => setOpened(new Error(messageOf(error)))), []);
  useEffect(() => {
    if (opened) frame.current?.querySelector('input')?.focus({ preventScroll: true });
  }, [opened]);
  if (!opened) return <p className="loading">Loading…</p>;
  return (
    <div ref={frame}>
      {opened instanceof Error ? <Trouble>{opened.message}</Trouble> : <DescriptionForm {...props} {...opened} />}
    </div>
  );
}
