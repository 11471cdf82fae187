import { type ReactNode, useState } from 'react';
import type { ContentOf } from '../../common/page.js';
import { useApp } from '../../ui/context.js';
import { DropZone } from './drop-zone.js';
import { upload } from './upload.js';

export function Import(_: ContentOf<'import'>): ReactNode {
  const { site } = useApp();
  const [file, setFile] = useState<File>();
  return (
    <DropZone
      file={file}
      onFile={(chosen) => {
        setFile(chosen);
        void upload(site, chosen, { dryRun: true }, () => undefined);
      }}
    />
  );
}
