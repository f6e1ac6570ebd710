import { type Static, Type } from '@sinclair/typebox';
import { VERDICTS } from '../../family/cold-chain/verdict.js';
import type * as views from '../../family/supply-chain/views.js';
import { Id, Key, memberFields, nullable, oneOf, Seconds } from '../api/shapes.js';

export const Role = oneOf('owner', 'custodian', 'reporter');
export const ProposalStatus = oneOf('open', 'accepted', 'rejected', 'canceled');
const DataType = oneOf('bytes', 'string', 'int', 'float', 'location', 'boolean', 'enum', 'struct');

export const Participant = Type.Object({ publicKey: Key, name: Type.String(), timestamp: Seconds });
export type Participant = Static<typeof Participant>;

export const Verdict = oneOf(...VERDICTS);

export const Alarm = Type.Object({
  above: Type.Boolean({ description: 'Otherwise below' }),
  threshold: Type.String(),
  inclusive: Type.Boolean(),
  seconds: Type.Integer(),
  total: Type.Boolean({ description: 'Spells add up. Otherwise one has to last that long' }),
});

export const Review = Type.Object({
  verdict: oneOf('released', 'rejected'),
  reason: Type.String(),
  reviewer: Key,
  ...memberFields('reviewer'),
  timestamp: Seconds,
});

const Correction = Type.Object({
  reason: Type.String(),
  corrector: Key,
  ...memberFields('corrector'),
  timestamp: Seconds,
});

const PropertySchema = Type.Object({
  name: Type.String(),
  type: DataType,
  required: Type.Boolean(),
  unit: Type.Optional(Type.String()),
  decimals: Type.Optional(Type.Integer()),
  minimum: Type.Optional(Type.String()),
  maximum: Type.Optional(Type.String()),
  alarms: Type.Optional(Type.Array(Alarm)),
  maxGap: Type.Optional(Type.Integer({ description: 'For how many seconds a reading may hold' })),
  options: Type.Optional(Type.Array(Type.String(), { description: 'Of an enum' })),
  members: Type.Optional(
    Type.Array(Type.Unsafe<Omit<views.PropertySchema, 'required'>>({ type: 'object' }), {
      description:
        'Of a struct. Each has a name and a type, and may have a unit, decimals, options or members',
    }),
  ),
  fixed: Type.Optional(Type.Boolean({ description: 'Given only at creation' })),
  delayed: Type.Optional(Type.Boolean({ description: 'Given only after creation' })),
});
export type PropertySchema = Static<typeof PropertySchema>;

export const Table = Type.Object({
  name: Type.String(),
  properties: Type.Array(PropertySchema),
  blockBreachedSale: Type.Boolean(),
  reviewer: Type.Optional(Key),
});
export type Table = Static<typeof Table>;

interface Struct {
  [member: string]: string | number | boolean | Struct;
}

export const Value = Type.Union(
  [
    Type.String(),
    Type.Number(),
    Type.Object({ latitude: Type.Number(), longitude: Type.Number() }),
    Type.Boolean(),
    Type.Unsafe<Struct>({ type: 'object' }),
  ],
  {
    description:
      'An int is a decimal string, bytes are hex, a location is in degrees, and a struct is an object of such values',
  },
);
export type Value = Static<typeof Value>;

export const Reading = Type.Object({
  timestamp: Seconds,
  value: Value,
  reporter: Key,
  ...memberFields('reporter'),
  transaction: Id,
  correction: Type.Optional(Correction),
});
export type Reading = Static<typeof Reading>;

export const RecordSummary = Type.Object({
  recordId: Type.String(),
  table: Type.String(),
  owner: Key,
  custodian: Key,
  final: Type.Boolean(),
  breach: nullable(
    Type.Object({ property: Type.String(), value: Type.String(), timestamp: Seconds, reporter: Key }),
  ),
  createdAt: Seconds,
  verdict: Type.Optional(Verdict),
  reviewer: Type.Optional(Key),
  review: Type.Optional(Review),
});
export type RecordSummary = Static<typeof RecordSummary>;

const Holders = Type.Array(
  Type.Object({ participant: Key, ...memberFields('participant'), timestamp: Seconds }),
);

const Omitted = Type.Optional(Type.Integer({ description: 'Left out of the list, after its 4,096th entry' }));

export const Property = Type.Object({
  ...PropertySchema.properties,
  reporters: Type.Array(Type.Object({ publicKey: Key, authorized: Type.Boolean() })),
  witnesses: Type.Optional(Type.Array(Key, { description: 'Reporters that no owner can stop' })),
  latest: nullable(Reading),
});
export type Property = Static<typeof Property>;

export const RecordDetail = Type.Object({
  ...RecordSummary.properties,
  owners: Holders,
  custodians: Holders,
  ownersOmitted: Omitted,
  custodiansOmitted: Omitted,
  properties: Type.Array(Property),
});
export type RecordDetail = Static<typeof RecordDetail>;

export const RecordEvent = Type.Object({
  action: Type.String(),
  signer: Key,
  ...memberFields('signer'),
  timestamp: Seconds,
  transaction: Id,
  role: Type.Optional(Role),
  response: Type.Optional(oneOf('accept', 'reject', 'cancel')),
  participant: Type.Optional(Key),
  properties: Type.Optional(Type.Array(Type.String())),
  verdict: Type.Optional(Review.properties.verdict),
  reason: Type.Optional(Type.String({ description: 'Of a review or a correction' })),
  readingTime: Type.Optional(Seconds),
});
export type RecordEvent = Static<typeof RecordEvent>;

export const Proposal = Type.Object({
  recordId: Type.String(),
  timestamp: Seconds,
  issuer: Key,
  ...memberFields('issuer'),
  receiver: Key,
  role: Role,
  properties: Type.Array(Type.String()),
  status: ProposalStatus,
  terms: Type.String(),
  revocation: Type.Boolean(),
});
export type Proposal = Static<typeof Proposal>;
