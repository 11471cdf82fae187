// Steps from page to page by fetching data alone, so that the tree keeps its state.

import { useCallback, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { DATA_HEADER, type PageData } from '../common/page.js';

export interface Navigation {
  page: PageData;
  /** Rises with each step to a page, also to the same one, but not with a refresh. */
  visit: number;
  isBusy: boolean;
  go(url: string): Promise<void>;
  /** Reads the open page again, and keeps what is being typed. */
  refresh(): Promise<void>;
  /** Each form that has unsaved changes puts itself here. */
  unsaved: Set<object>;
}

export const LEAVE_QUESTION = 'You have changes that are not saved. Discard them?';

type Step = 'push' | 'back' | 'refresh';

function here(): string {
  return location.pathname + location.search;
}

/** Asks before unsaved changes are dropped. The Back button has changed the address already, so staying restores it. */
function mayTake(step: Step, shownUrl: string, unsaved: object[]): boolean {
  if (step === 'refresh' || unsaved.length === 0 || confirm(LEAVE_QUESTION)) return true;
  if (here() !== shownUrl) history.pushState(null, '', shownUrl);
  return false;
}

async function fetchPage(url: string, signal: AbortSignal): Promise<PageData | undefined> {
  try {
    const response = await fetch(url, { headers: { [DATA_HEADER]: '1' }, cache: 'no-store', signal });
    const page: PageData = await response.json();
    return 'site' in page ? page : undefined;
  } catch {
    return undefined;
  }
}

/** A page that is on its way is newer than a refresh would be. */
function isNeedless(step: Step, pending: Step | undefined): boolean {
  return step === 'refresh' && pending !== undefined && pending !== 'refresh';
}

/** A refresh must not take away what is being typed, even if the server or the session has gone. */
function wouldLoseInput(loaded: PageData | undefined, unsaved: Set<object>): boolean {
  return !loaded || (unsaved.size > 0 && loaded.site.user === null);
}

/** Puts the page's address into the browser's history, and notes how far the page before was scrolled. */
function recordStep(step: Step, { site }: PageData): void {
  const reached = site.basePath + site.url;
  if (step === 'push' && reached !== here()) {
    history.replaceState({ scroll: scrollY }, '');
    history.pushState(null, '', reached);
  } else history.replaceState(history.state, '', reached);
}
export function useNavigation(first: PageData): Navigation {
  const [{ page, step, visit }, setShown] = useState<{ page: PageData; step?: Step; visit: number }>({
    page: first,
    visit: 0,
  });
  const [isBusy, setBusy] = useState(false);
  const [unsaved] = useState(() => new Set<object>());
  const pending = useRef<{ step: Step; controller: AbortController }>(undefined);
  const shownUrl = page.site.basePath + page.site.url;

  const load = useCallback(
    async (url: string, next: Step): Promise<void> => {
      if (isNeedless(next, pending.current?.step)) return;
      const givenUp = [...unsaved];
      if (!mayTake(next, shownUrl, givenUp)) return;
      pending.current?.controller.abort();
      const controller = new AbortController();
      pending.current = { step: next, controller };
      setBusy(true);
      const loaded = await fetchPage(url, controller.signal);
      if (controller.signal.aborted) return;
      pending.current = undefined;
      setBusy(false);
      if (next === 'refresh' && wouldLoseInput(loaded, unsaved)) return;
      // The browser explains a failure best, and must load the scripts of a new release itself.
      if (loaded?.site.script !== first.site.script) return location.assign(url);
      // The old page can be used until the new one has come.
      const begunSince = [...unsaved].filter((form) => !givenUp.includes(form));
      if (!mayTake(next, shownUrl, begunSince)) return;
      recordStep(next, loaded);
      setShown((old) => ({ page: loaded, step: next, visit: old.visit + Number(next !== 'refresh') }));
    },
    [first, shownUrl, unsaved],
  );

  useEffect(() => {
    const goBack = (): void => {
      if (here() !== shownUrl || pending.current) void load(here(), 'back');
    };
    const leave = (event: Event): void => {
      if (unsaved.size > 0) event.preventDefault();
    };
    const listening = new AbortController();
    addEventListener('popstate', goBack, listening);
    addEventListener('beforeunload', leave, listening);
    return () => listening.abort();
  }, [load, shownUrl, unsaved]);

  useLayoutEffect(() => {
    if (!page || !step || step === 'refresh') return;
    scrollTo(0, step === 'back' ? Number(history.state?.scroll ?? 0) : 0);
    // A keyboard stays in the tree and in filters; otherwise it starts at the new content.
    if (!document.activeElement?.closest('[role=tree], .filters'))
      document.getElementById('content')?.focus({ preventScroll: true });
  }, [page, step]);

  return {
    page,
    visit,
    isBusy,
    unsaved,
    go: (url) => load(url, 'push'),
    refresh: () => load(here(), 'refresh'),
  };
}
