import type { Draft } from './draft.js';
import * as supplyChain from './supply-chain/drafts.js';

/** One method for each action. A client sends it at once, and a batch collects it. */
export abstract class Actions<Result> {
  protected abstract perform<Input>(draft: Draft<Input>, input: Input): Result;

  /** Registers the signer's key under a name. */
  createParticipant(input: supplyChain.CreateParticipantInput): Result {
    return this.perform(supplyChain.createParticipant, input);
  }

  /** Defines a kind of record. A table can never change. */
  createTable(input: supplyChain.CreateTableInput): Result {
    return this.perform(supplyChain.createTable, input);
  }

  /** The signer becomes the record's owner, custodian and reporter. */
  createRecord(input: supplyChain.CreateRecordInput): Result {
    return this.perform(supplyChain.createRecord, input);
  }

  /** Adds values to the histories of properties that the signer may report on. */
  updateProperties(input: supplyChain.UpdatePropertiesInput): Result {
    return this.perform(supplyChain.updateProperties, input);
  }

  /** Closes a record for good. The signer must be both its owner and its custodian. */
  finalizeRecord(input: supplyChain.FinalizeRecordInput): Result {
    return this.perform(supplyChain.finalizeRecord, input);
  }

  /** Offers ownership, custody or the right to report. Nothing changes until the receiver accepts. */
  createProposal(input: supplyChain.CreateProposalInput): Result {
    return this.perform(supplyChain.createProposal, input);
  }

  answerProposal(input: supplyChain.AnswerProposalInput): Result {
    return this.perform(supplyChain.answerProposal, input);
  }

  revokeReporter(input: supplyChain.RevokeReporterInput): Result {
    return this.perform(supplyChain.revokeReporter, input);
  }
}
