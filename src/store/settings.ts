import type { Connection } from './store.js';

type Setting = 'format' | 'collation' | 'icd' | `released ${string}`;

export async function readSetting({ db }: Connection, name: Setting): Promise<string | undefined> {
  return (await db.selectFrom('termarium').select('value').where('name', '=', name).executeTakeFirst())?.value;
}

export async function writeSetting({ db }: Connection, name: Setting, value: string): Promise<void> {
  await db
    .insertInto('termarium')
    .values({ name, value })
    .onConflict((clash) => clash.column('name').doUpdateSet({ value }))
    .execute();
}
