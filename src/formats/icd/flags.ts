import { z } from 'zod';
import { FLAGS } from '../../model/icd/entity.js';

// How iCAT-X writes a flag, in its files and in requests.

export const flag = z
  .union([z.string(), z.boolean()])
  .transform((value) => String(value).trim().toUpperCase())
  .pipe(z.enum(FLAGS));

export const rowFlag = flag.nullish().transform((value) => value ?? 'UNKNOWN');
