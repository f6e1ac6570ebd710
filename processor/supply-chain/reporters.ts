import type { Property } from '../../family/generated/messages.js';
import { LIMITS } from '../../family/limits.js';
import { Rejection } from '../../family/rejections.js';

function withFlag(property: Property, key: string, authorized: boolean): Property {
  const reporters = property.reporters.map((entry) =>
    entry.publicKey === key ? { ...entry, authorized } : entry,
  );
  return { ...property, reporters };
}

/** A key keeps its one entry for good, so that a revocation always finds all of its rights. */
export function withReporter(property: Property, key: string): Property {
  const { recordId, name, reporters } = property;
  if (reporters.some(({ publicKey }) => publicKey === key)) return withFlag(property, key, true);
  const limit = LIMITS.reportersPerProperty;
  if (reporters.length >= limit)
    throw new Rejection('REPORTER_LIST_FULL', { recordId, property: name, limit });
  return {
    ...property,
    reporters: [...reporters, { publicKey: key, authorized: true, index: reporters.length }],
  };
}

export function withoutReporter(property: Property, key: string): Property {
  return withFlag(property, key, false);
}
