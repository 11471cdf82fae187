// Shows users' text and the names of resources, each with its language and direction.

import type { ReactNode } from 'react';
import type { ShownText, Summary } from '../../../core/read/summaries.js';
import { primaryOf } from '../../../model/text/language.js';
import { languageName, notationToShow, STATUS_NAMES } from '../../common/names.js';
import type { Marked } from '../../common/shown.js';
import { useLanguage } from '../context.js';

export function isOtherLanguage(lang: string | undefined, wanted: string | undefined): lang is string {
  return lang !== undefined && wanted !== undefined && primaryOf(lang) !== primaryOf(wanted);
}

/** The server and the browser may know a language by different names. */
export function LanguageName({ tag }: { tag: string }): ReactNode {
  return <span suppressHydrationWarning>{languageName(tag)}</span>;
}

/** Marks text that stands in for a missing translation. */
export function LanguageTag({ lang, isForced }: { lang?: string; isForced?: boolean }): ReactNode {
  const wanted = useLanguage();
  if (lang === undefined || !(isForced || isOtherLanguage(lang, wanted))) return null;
  return (
    <>
      {' '}
      <abbr className="tag" title={languageName(lang)} suppressHydrationWarning>
        {lang}
      </abbr>
    </>
  );
}

/** Users' text, isolated from the direction of what is around it. */
export function Plain({ text, marked }: { text: ShownText; marked?: Marked }): ReactNode {
  return (
    <bdi lang={text.lang} dir={text.direction}>
      {marked?.map((piece, index) => (index % 2 === 1 ? <mark key={String(index)}>{piece}</mark> : piece)) ??
        text.value}
    </bdi>
  );
}

export function Text({ text, marked }: { text: ShownText; marked?: Marked }): ReactNode {
  return (
    <>
      <Plain text={text} marked={marked} />
      <LanguageTag lang={text.lang} />
    </>
  );
}

export function StatusBadge({ status }: Pick<Summary, 'status'>): ReactNode {
  return status === 'approved' ? null : <span className={`badge ${status}`}>{STATUS_NAMES[status]}</span>;
}

interface NameProps {
  of: Summary;
  marked?: Marked;
  /** Leaves out the notation, if there is a label. */
  isShort?: boolean;
  /** For lists that are sorted by label. */
  isLabelFirst?: boolean;
}

/** A resource by its notation and label. */
export function Name({ of, marked, isShort, isLabelFirst }: NameProps): ReactNode {
  const { label, uri, status } = of;
  const notation = notationToShow(of);

  const code = notation !== null && !(isShort && label) && <bdi className="notation">{notation}</bdi>;
  const text = label ? <Text text={label} marked={marked} /> : !code && <span className="uri">{uri}</span>;
  return (
    <span className={`name is-${status}`}>
      {isLabelFirst ? text : code}
      {code && text && ' '}
      {isLabelFirst ? code : text}
      {status !== 'approved' && <span className="unseen"> ({STATUS_NAMES[status]})</span>}
    </span>
  );
}
