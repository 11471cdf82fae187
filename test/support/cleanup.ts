// Releases what a test file has used. Vitest runs this module anew for each file.
import { afterAll } from 'vitest';
import { releaseLeftovers } from './leftovers.js';

afterAll(releaseLeftovers);
