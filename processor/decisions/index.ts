import { appendDecision } from './append-decision.js';
import { createAuthority } from './create-authority.js';
import { recordPayment } from './record-payment.js';
import { updateAuthority } from './update-authority.js';

export const decisionRules = { appendDecision, createAuthority, recordPayment, updateAuthority };
