import { carryRecall } from './carry-recall.js';
import { identifyRecord } from './identify-record.js';
import { issueRecall } from './issue-recall.js';
import { liftRecall } from './lift-recall.js';
import { packRecords } from './pack-records.js';
import { transformLots } from './transform-lots.js';
import { unpackRecords } from './unpack-records.js';

export const lotRules = {
  carryRecall,
  identifyRecord,
  issueRecall,
  liftRecall,
  packRecords,
  transformLots,
  unpackRecords,
};
