import { appendAuditEvent } from './append-audit-event.js';
import { configureAuditLog } from './configure-audit-log.js';

export const auditRules = { appendAuditEvent, configureAuditLog };
