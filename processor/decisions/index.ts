import { appendDecision } from './append-decision.js';
import { bindDecision } from './bind-decision.js';
import { createAuthority } from './create-authority.js';
import { recordPayment } from './record-payment.js';
import { updateAuthority } from './update-authority.js';

export const decisionRules = {
  appendDecision,
  bindDecision,
  createAuthority,
  recordPayment,
  updateAuthority,
};
