import { describeCorpus } from './corpus.js';

describeCorpus('postgres');
