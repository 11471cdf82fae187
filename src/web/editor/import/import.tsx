// Shows the import page, which starts a fresh form for each chosen file.

import { type ReactNode, useState } from 'react';
import type { ContentOf } from '../../common/page.js';
import { DropZone } from './drop-zone.js';
import { ImportForm } from './form.js';

export function Import({ projects, project, scheme }: ContentOf<'import'>): ReactNode {
  const [{ file, round }, choose] = useState<{ file?: File; round: number }>({ round: 0 });
  return (
    <div className="stack">
      <DropZone file={file} onFile={(chosen) => choose({ file: chosen, round: round + 1 })} />
      {file && <ImportForm key={round} file={file} projects={projects} project={project} scheme={scheme} />}
    </div>
  );
}
