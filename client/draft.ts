import type { Action, FootprintHints, Origin } from '../family/action.js';
import type { Rest } from './rest.js';
import type { Schemas } from './supply-chain/schemas.js';

export interface DraftContext extends Origin {
  rest: Rest;
  /** Also knows the tables and records that earlier actions of the batch create. */
  schemas: Schemas;
}

export type Drafted = Action & { hints?: FootprintHints };

/** Turns a caller's plain arguments into an action, looking up what it needs. */
export type Draft<Input> = (input: Input, context: DraftContext) => Drafted | Promise<Drafted>;
