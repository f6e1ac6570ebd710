import { answerProposal } from './answer-proposal.js';
import { createParticipant } from './create-participant.js';
import { createProposal } from './create-proposal.js';
import { createRecord } from './create-record.js';
import { createTable } from './create-table.js';
import { finalizeRecord } from './finalize-record.js';
import { revokeReporter } from './revoke-reporter.js';
import { updateProperties } from './update-properties.js';

export const supplyChainRules = {
  answerProposal,
  createParticipant,
  createProposal,
  createRecord,
  createTable,
  finalizeRecord,
  revokeReporter,
  updateProperties,
};
