import type { Table } from '../../family/generated/messages.js';
import { LIMITS } from '../../family/limits.js';
import { Rejection } from '../../family/rejections.js';

/** `tables` has one for each record that is to be written whole. */
export function checkPropertyCount(tables: Table[]): void {
  const [count, limit] = [
    tables.reduce((total, { properties }) => total + properties.length, 0),
    LIMITS.propertiesPerTransaction,
  ];
  if (count > limit)
    throw new Rejection('LIST_TOO_LONG', { field: 'properties of all the records', count, limit });
}
