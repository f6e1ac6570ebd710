import { type Command, Option } from 'commander';
import type { Proposal, Role } from '../../client/index.js';
import { quote } from '../../family/bytes.js';
import { WIRE_ROLES } from '../../family/supply-chain/roles.js';
import { isoTime } from '../../family/instant.js';
import { loggedProperties, stepToReport } from '../cold-chain/reporting.js';
import { Failure, notFound, UsageError } from '../failures.js';
import { publicKeyOf } from '../keys.js';
import { listOption } from '../options.js';
import { printTable } from '../output.js';
import { clientCommand, type Session } from '../session.js';
import { requireRecord } from './record-reads.js';
import { requireTable } from './table.js';

type Response = 'accept' | 'reject' | 'cancel';

interface Choice {
  role?: Role;
  to?: string;
  terms?: string;
}

const DONE = { accept: 'Accepted', reject: 'Rejected', cancel: 'Canceled' };

function roleOption(description: string): Option {
  return new Option('--role <role>', description).choices(Object.keys(WIRE_ROLES));
}

function toOption(description: string): Option {
  return new Option('--to <who>', `${description}: a public key, a key file or the name of one of your keys`);
}

/** Custody and the right to report, as --reporting offers them. */
function isPair([first, second, ...more]: Proposal[]): boolean {
  if (!first || !second || more.length > 0) return false;
  const alike = (['issuer', 'receiver', 'timestamp', 'terms'] as const).every(
    (part) => first[part] === second[part],
  );
  return alike && first.role !== 'owner' && second.role !== 'owner';
}

async function offerCustodyAndReporting(
  session: Session,
  recordId: string,
  receiver: string,
  named: string[] | undefined,
  terms: string | undefined,
): Promise<void> {
  const record = await requireRecord(session, recordId);
  const properties = named ?? loggedProperties(await requireTable(session, record.table));
  if (properties.length === 0) throw new UsageError('Say with --property what the custodian may report on.');
  if (record.owner !== session.me && record.custodian === session.me) {
    const step = await stepToReport(session, record, receiver, properties);
    throw new Failure(
      `Offer custody without --reporting, since the right to report is not yours to give. ${step}`,
      'SIGNER_NOT_OWNER',
    );
  }
  const commit = await session.writer
    .batch()
    .createProposal({ recordId, receiver, role: 'custodian', terms })
    .createProposal({ recordId, receiver, role: 'reporter', properties, terms })
    .submit();
  await session.committed(
    commit,
    `Proposed ${await session.label(receiver)} as custodian of ${quote(recordId)}, and reporter of ${properties.join(', ')}.`,
  );
}

async function chooseProposals(
  session: Session,
  recordId: string,
  response: Response,
  { role, to }: Choice,
): Promise<[Proposal, ...Proposal[]]> {
  const { me } = session;
  const open = await session.reader.getOpenProposals({
    recordId,
    receiver: to === undefined ? undefined : publicKeyOf(to),
  });
  const inRole = open.filter((proposal) => (role ?? proposal.role) === proposal.role);
  const mine = inRole.filter(({ issuer, receiver }) => (response === 'cancel' ? issuer : receiver) === me);
  // With a single proposal that is not ours to answer, the ledger's refusal says best why not.
  const [only, ...others] = mine.length === 0 && inRole.length === 1 ? inRole : mine;
  if (only === undefined) {
    await requireRecord(session, recordId);
    throw notFound(`open proposal on ${quote(recordId)} for you to ${response}`, 'PROPOSAL_NOT_FOUND');
  }
  if (others.length === 0 || isPair(mine)) return [only, ...others];
  const flags = mine.map(
    ({ role, receiver }) => `--role ${role}${response === 'cancel' ? ` --to ${receiver}` : ''}`,
  );
  throw new UsageError(
    `${mine.length} proposals on ${quote(recordId)} are open; choose with ${flags.join(' or ')}.`,
  );
}

async function printProposals(session: Session, proposals: Proposal[]): Promise<void> {
  const rows = proposals.map(
    async ({
      recordId,
      role,
      properties,
      issuer,
      member,
      receiver,
      status,
      revocation,
      timestamp,
      terms,
    }) => [
      recordId,
      role + (properties.length > 0 ? ` of ${properties.join(', ')}` : ''),
      await session.actor(issuer, { member }),
      await session.label(receiver),
      revocation ? 'revoked' : status,
      isoTime(timestamp),
      terms,
    ],
  );
  printTable(
    ['RECORD', 'ROLE', 'FROM', 'TO', 'STATUS', 'MADE', 'TERMS'],
    await Promise.all(rows),
    'There are no such proposals.',
  );
}

export function addProposalCommands(program: Command): void {
  const group = program
    .command('proposal')
    .description('hand over ownership, custody or the right to report');

  clientCommand(
    group,
    {
      usage: 'create <record>',
      summary: 'offer a role to another participant',
      examples: [
        'dgc proposal create fish-456 --to bob --role owner --terms "EUR 4.20 a kilo"',
        'dgc proposal create fish-456 --to sensor --role reporter --property temperature',
        'dgc proposal create fish-456 --to carrier --role custodian --reporting',
      ],
      options: [
        toOption('the receiver').makeOptionMandatory(),
        roleOption('what the receiver becomes').makeOptionMandatory(),
        listOption('--property <name>', 'what a reporter may report on'),
        new Option(
          '--reporting',
          'with custody, also offer the right to upload a logger; one answer serves both',
        ),
        new Option('--terms <text>', 'the terms, in words'),
      ],
    },
    async (
      session,
      recordId: string,
      options: Choice & { role: Role; to: string; property?: string[]; reporting?: boolean },
    ) => {
      const { to, role, property: properties, terms, reporting } = options;
      if (reporting) {
        if (role !== 'custodian') throw new UsageError('--reporting goes with --role custodian.');
        return offerCustodyAndReporting(session, recordId, publicKeyOf(to), properties, terms);
      }
      if ((role === 'reporter') !== (properties !== undefined)) {
        throw new UsageError('Give --property with --role reporter, and with no other role.');
      }
      const receiver = publicKeyOf(to);
      const commit = await session.writer.createProposal({ recordId, receiver, role, properties, terms });
      await session.committed(
        commit,
        `Proposed ${await session.label(receiver)} as ${role} of ${quote(recordId)}.`,
      );
    },
  );

  for (const response of ['accept', 'reject', 'cancel'] as const) {
    const cancel = response === 'cancel';
    clientCommand(
      group,
      {
        usage: `${response} <record>`,
        summary: `${response} a proposal that you ${cancel ? 'made' : 'received'}`,
        examples: [`dgc proposal ${response} fish-456`, `dgc proposal ${response} fish-456 --role custodian`],
        options: [
          roleOption('which one, if several are open'),
          cancel
            ? toOption('its receiver')
            : new Option('--terms <text>', 'only if these are still its terms'),
        ],
      },
      async (session, recordId: string, choice: Choice) => {
        const proposals = await chooseProposals(session, recordId, response, choice);
        const [{ receiver, terms: offered }] = proposals;
        const { terms = offered } = choice;
        const batch = session.writer.batch();
        for (const proposal of proposals) batch.answerProposal({ ...proposal, terms, response });
        const commit = await batch.submit();
        const role = proposals
          .map((proposal) => proposal.role)
          .sort()
          .join(' and ');
        const onTerms = terms && `, on the terms ${quote(terms)}`;
        await session.committed(
          commit,
          `${DONE[response]} the proposal of ${await session.label(receiver)} as ${role} of ${quote(recordId)}${onTerms}.`,
        );
      },
    );
  }

  clientCommand(
    group,
    {
      usage: 'list [record]',
      summary: "list a record's proposals or, with no record, all that are open",
      examples: ['dgc proposal list fish-456', 'dgc proposal list --to bob'],
      options: [toOption('only those to'), new Option('--open', 'only those that are open')],
    },
    async (session, recordId: string | undefined, { to, open }: { to?: string; open?: boolean }) => {
      const receiver = to === undefined ? undefined : publicKeyOf(to);
      if (recordId !== undefined) await requireRecord(session, recordId);
      const proposals =
        open || recordId === undefined
          ? await session.reader.getOpenProposals({ recordId, receiver })
          : (await session.reader.getProposals(recordId)).filter(
              (proposal) => (receiver ?? proposal.receiver) === proposal.receiver,
            );
      const labelled = proposals.map((proposal) => session.withMemberLabel(proposal.issuer, proposal));
      await session.show(await Promise.all(labelled), () => printProposals(session, proposals));
    },
  );
}
