import { describeCorpus } from './corpus.js';

describeCorpus('sqlite');
