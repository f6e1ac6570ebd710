import { Rejection } from '../../family/rejections.js';
import { recordSlot } from '../../family/supply-chain/slots.js';
import type { Rule } from '../rule.js';
import { breachedBy } from './breaches.js';
import { requireChangeableRecord, requireProperty, requireReporter } from './guards.js';
import { appendReport, groupByName, pagesReachedBy, reportOf } from './history.js';

export const updateProperties: Rule<'updateProperties'> = async (
  action,
  { state, signer, member, timestamp },
) => {
  const record = requireChangeableRecord(state, action.recordId);
  const reports = [...groupByName(action.properties)].map(([name, values]) => {
    const property = requireProperty(state, action.recordId, name);
    if (property.fixed) throw new Rejection('PROPERTY_FIXED', { recordId: action.recordId, property: name });
    return reportOf(property, values, requireReporter(property, signer), timestamp);
  });

  await state.load(reports.flatMap(pagesReachedBy));
  for (const report of reports) appendReport(state, report, member);
  // A value out of range is evidence, so it is stored like any other.
  const breached = breachedBy(record, reports, signer);
  if (breached) state.put(recordSlot(action.recordId), breached);
};
