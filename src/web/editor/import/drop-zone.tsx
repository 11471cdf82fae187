// Takes a file that is dropped or chosen.

import { type DragEvent, type ReactNode, useState } from 'react';
import { Icon } from '../../ui/parts/icon.js';

const KILOBYTE = 1000;
const MEGABYTE = 1000 * KILOBYTE;

function sizeOf({ size }: File): string {
  return size < MEGABYTE ? `${Math.ceil(size / KILOBYTE)} kB` : `${(size / MEGABYTE).toFixed(1)} MB`;
}

export function DropZone({ file, onFile }: { file?: File; onFile(file: File): void }): ReactNode {
  const [isOver, setOver] = useState(false);
  const take = (files: FileList | null): void => {
    if (files?.[0]) onFile(files[0]);
  };
  const drag = (event: DragEvent): void => {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') take(event.dataTransfer.files);
  };
  return (
    <label
      className="drop-zone"
      data-over={isOver || undefined}
      data-filled={file ? true : undefined}
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
    >
      <input
        type="file"
        className="unseen"
        onChange={({ target }) => {
          take(target.files);
          // So that the same file can be chosen again once it has been mended.
          target.value = '';
        }}
      />
      <Icon name="upload" />
      <strong>{file?.name ?? 'Drop a file here, or choose one'}</strong>
      <small>
        {file
          ? `${sizeOf(file)} · Drop or choose another`
          : 'A spreadsheet, or SKOS or OWL in any RDF format. You will see how it is read before anything changes.'}
      </small>
    </label>
  );
}
