// Is the one entry to the editor's script, and picks the component for a task.

import type { ReactNode } from 'react';
import type { EditorTask } from '../ui/tasks.js';
import { Comments } from './comments.js';
import { DescriptionEditor } from './description/editor.js';
import { CreateDialog } from './dialogs/create.js';
import { DeleteDialog } from './dialogs/delete.js';
import { MoveDialog, OrderByHandDialog } from './dialogs/move.js';
import { DeprecateDialog, MergeDialog, RejectDialog } from './dialogs/retire.js';
import { IcdEditor } from './icd/editor.js';
import { Import } from './import/import.js';
import { NewVocabulary } from './manage/new-vocabulary.js';
import { Project } from './manage/project.js';
import { Projects } from './manage/projects.js';
import { Settings } from './manage/settings.js';
import { User } from './manage/user.js';
import { Users } from './manage/users.js';

export function Editor({ task }: { task: EditorTask }): ReactNode {
  switch (task.view) {
    case 'edit':
      return <DescriptionEditor {...task} />;
    case 'icd':
      return <IcdEditor {...task} />;
    case 'comments':
      return <Comments {...task} />;
    case 'create':
      return <CreateDialog {...task} />;
    case 'move':
      return <MoveDialog {...task} />;
    case 'order-by-hand':
      return <OrderByHandDialog />;
    case 'merge':
      return <MergeDialog {...task} />;
    case 'deprecate':
      return <DeprecateDialog {...task} />;
    case 'reject':
      return <RejectDialog {...task} />;
    case 'delete':
      return <DeleteDialog {...task} />;
    case 'settings':
      return <Settings />;
    case 'new':
      return <NewVocabulary {...task} />;
    case 'import':
      return <Import {...task} />;
    case 'projects':
      return <Projects {...task} />;
    case 'project':
      return <Project {...task} />;
    case 'users':
      return <Users {...task} />;
    case 'user':
      return <User {...task} />;
  }
}
