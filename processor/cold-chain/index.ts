import { correctReading } from './correct-reading.js';
import { dismissWitness } from './dismiss-witness.js';
import { reviewRecord } from './review-record.js';

export const coldChainRules = { correctReading, dismissWitness, reviewRecord };
