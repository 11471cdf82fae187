// Shows the comment threads on a concept, with the forms to write, edit and resolve them.

import { type ReactNode, useState } from 'react';
import type { ThreadView } from '../../core/comments.js';
import { counted } from '../../model/text/plurals.js';
import { MAX_COMMENT_LENGTH } from '../common/limits.js';
import type { Concept } from '../common/page.js';
import { useApp, useRole } from '../ui/context.js';
import { Empty } from '../ui/parts/layout.js';
import { Time } from '../ui/parts/time.js';
import { callApi } from '../ui/requests.js';
import { useAction } from '../ui/use-saving.js';
import { Form } from './parts/form.js';

interface WriterProps {
  label: string;
  prompt: string;
  initial?: string;
  send(body: { body: string }): Promise<unknown>;
  onClose?(): void;
}

function Writer({ label, prompt, initial, send, onClose }: WriterProps): ReactNode {
  return (
    <Form
      className="writer"
      label={label}
      onClose={onClose}
      submit={async (fields) => {
        await send({ body: fields.text('body') });
        return onClose ? undefined : 'again';
      }}
    >
      <textarea
        name="body"
        aria-label={prompt}
        placeholder={prompt}
        defaultValue={initial}
        dir="auto"
        maxLength={MAX_COMMENT_LENGTH}
        required
        // biome-ignore lint/a11y/noAutofocus: only where a click has just opened it
        autoFocus={onClose !== undefined}
      />
    </Form>
  );
}

function Comment({ id, author, body, createdAt, updatedAt }: ThreadView['comments'][number]): ReactNode {
  const { site } = useApp();
  const { act } = useAction();
  const [isEditing, setEditing] = useState(false);
  const isOwn = author === site.user?.name;
  const isAdministrator = useRole('administrator');
  const remove = (): void => {
    if (confirm('Delete this comment for good?')) act(() => callApi(site, 'DELETE', `/comments/${id}`));
  };
  return (
    <div className="comment">
      <header>
        <strong>{author}</strong>
        <span className="quiet">
          <Time at={createdAt} hasClock /> {updatedAt && '· edited'}
        </span>
        {isOwn && !isEditing && (
          <button type="button" className="button bare" onClick={() => setEditing(true)}>
            Edit
          </button>
        )}
        {(isOwn || isAdministrator) && (
          <button type="button" className="button bare" onClick={remove}>
            Delete
          </button>
        )}
      </header>
      {isEditing ? (
        <Writer
          label="Save"
          prompt="Your comment"
          initial={body}
          send={(changed) => callApi(site, 'PATCH', `/comments/${id}`, { body: changed })}
          onClose={() => setEditing(false)}
        />
      ) : (
        <p className="prose" dir="auto">
          {body}
        </p>
      )}
    </div>
  );
}

function Thread({ id, status, comments }: ThreadView): ReactNode {
  const { site } = useApp();
  const { act } = useAction();
  const [isReplying, setReplying] = useState(false);
  const mayComment = useRole('user');
  const isEditor = useRole('editor');
  const other = status === 'open' ? 'closed' : 'open';
  return (
    <li className="card stack">
      {comments.map((comment) => (
        <Comment key={comment.id} {...comment} />
      ))}
      {isReplying && (
        <Writer
          label="Send"
          prompt="Your reply"
          send={(body) => callApi(site, 'POST', `/threads/${id}/comments`, { body })}
          onClose={() => setReplying(false)}
        />
      )}
      {mayComment && !isReplying && (
        <div className="actions">
          <button type="button" className="button" onClick={() => setReplying(true)}>
            Reply
          </button>
          {(isEditor || comments[0]?.author === site.user?.name) && (
            <button
              type="button"
              className="button"
              onClick={() => act(() => callApi(site, 'PATCH', `/threads/${id}`, { body: { status: other } }))}
            >
              {status === 'open' ? 'Mark as resolved' : 'Reopen'}
            </button>
          )}
        </div>
      )}
    </li>
  );
}

export function Comments({
  concept: { uri, project },
  threads,
}: {
  concept: Concept;
  threads: ThreadView[];
}): ReactNode {
  const { site } = useApp();
  const mayComment = useRole('user');
  const closed = threads.filter(({ status }) => status === 'closed');
  const list = (some: ThreadView[]): ReactNode =>
    some.length > 0 && (
      <ol className="stack">
        {some.map((thread) => (
          <Thread key={thread.id} {...thread} />
        ))}
      </ol>
    );
  return (
    <div className="stack comments">
      {list(threads.filter(({ status }) => status === 'open'))}
      {threads.length === 0 && !mayComment && <Empty>There are no comments.</Empty>}
      {mayComment && (
        <Writer
          label="Comment"
          prompt="Ask a question or suggest a change"
          send={(body) => callApi(site, 'POST', '/resource/threads', { query: { uri, project }, body })}
        />
      )}
      {closed.length > 0 && (
        <details>
          <summary>{counted(closed.length, 'resolved thread')}</summary>
          {list(closed)}
        </details>
      )}
    </div>
  );
}
