/** Changing a limit changes which transactions are valid, so it needs a new family version. */
export const LIMITS = {
  payloadBytes: 1024 * 1024,
  nameBytes: 256,
  valueBytes: 16 * 1024,
  propertiesPerTable: 256,
  valuesPerTransaction: 10_000,
  // The specification keeps these three lists in one state entry each, so they cannot be paged.
  holdersPerRole: 4096,
  reportersPerProperty: 1024,
  proposalsPerAddress: 256,
} as const;
