import type { Rule } from '../rule.js';
import { requireChangeableRecord, requireProperty, requireReporter } from './guards.js';
import { appendReport, groupByName, pagesReachedBy, reportOf } from './history.js';

export const updateProperties: Rule<'updateProperties'> = async (action, { state, signer, timestamp }) => {
  requireChangeableRecord(state, action.recordId);
  const reports = [...groupByName(action.properties)].map(([name, values]) => {
    const property = requireProperty(state, action.recordId, name);
    return reportOf(property, values, requireReporter(property, signer).index, timestamp);
  });

  await state.load(reports.flatMap(pagesReachedBy));
  for (const report of reports) appendReport(state, report);
};
