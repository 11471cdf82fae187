// Changes a scheme's settings.

import { invalid, required } from '../../../model/errors.js';
import type { Resource } from '../../../model/resource.js';
import type { SchemeSettings } from '../../../model/scheme-settings.js';
import { checkSchemeSettings } from '../../../model/scheme-settings.js';
import { settingsOf } from '../../../store/graph/schemes.js';
import type { Draft } from '../draft.js';
import { claimSchemeId } from './scheme-ids.js';

export async function configure(draft: Draft, scheme: Resource, changes: Partial<SchemeSettings>): Promise<void> {
  if (scheme.kind !== 'scheme') throw invalid(`${scheme.uri} is not a scheme, so it has no settings`);
  const settings = checkSchemeSettings({
    ...required(await settingsOf(draft.tx, scheme.id), 'scheme settings'),
    ...changes,
  });
  await claimSchemeId(draft.tx, settings.id, scheme.id);
  await draft.putSettings(scheme, settings);
}
