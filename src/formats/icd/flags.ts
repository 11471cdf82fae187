// Parses a flag as iCAT-X writes it, in its files and in requests.

import { z } from 'zod';
import { FLAGS } from '../../model/icd/entity.js';

export const flag = z
  .union([z.string(), z.boolean()])
  .transform((value) => String(value).trim().toUpperCase())
  .pipe(z.enum(FLAGS));

export const rowFlag = flag.nullish().transform((value) => value ?? 'UNKNOWN');
