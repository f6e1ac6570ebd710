import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { PrivateKey } from '../../client/index.js';
import type { Participant } from '../../client/supply-chain/shapes.js';
import { decodeText } from '../../family/text.js';
import { isNotFound, useApi } from '../core/api.js';
import { download } from '../core/files.js';
import { useStore } from '../core/store.js';
import { ActionForm, Field, type Fields, Form } from '../parts/forms.js';
import { Card, Disclosure, Empty, Facts, Page, Tag } from '../parts/layout.js';
import { Hash, Who } from '../parts/text.js';
import { choose, clientFor, forget, keep, open, type StoredKey, wallet } from './wallet.js';

const MAX_KEY_FILE_BYTES = 4096;

function PasswordFields(): VNode {
  return (
    <>
      <Field
        label="Password"
        name="password"
        type="password"
        required
        minLength={8}
        autocomplete="new-password"
        hint="At least 8 characters. Nobody can recover it for you."
      />
      <Field label="Password again" name="again" type="password" required autocomplete="new-password" />
    </>
  );
}

function passwordIn(fields: Fields): string {
  if (fields.text('password') !== fields.text('again')) throw new Error('The two passwords differ.');
  return fields.text('password');
}

async function createKey(fields: Fields): Promise<string> {
  const [name, key] = [fields.text('name').trim(), PrivateKey.generate()];
  // Stored first: if registering fails, the key is still here to try again with.
  await keep(key, { label: name, needsBackup: true }, passwordIn(fields));
  await clientFor(key).createParticipant({ name });
  return `Registered as ${name}.`;
}

async function importKey(fields: Fields): Promise<string> {
  const file = fields.file('file');
  const key = PrivateKey.fromHex(
    decodeText(new Uint8Array(await file.slice(0, MAX_KEY_FILE_BYTES).arrayBuffer())) ?? '',
  );
  await keep(key, { label: file.name.replace(/\.priv$/, '') }, passwordIn(fields));
  return 'Imported the key.';
}

function CurrentKey({ stored, locked }: { stored: StoredKey; locked: boolean }): VNode {
  const { publicKey, label } = stored;
  const participant = useApi<Participant>('/participants/:key', { key: publicKey });
  const withKey = (use: (key: PrivateKey) => void, done: string) => async (fields: Fields) => {
    use(await open(stored, fields.text('password')));
    return done;
  };
  const password = (
    <Field label="Password" name="password" type="password" required autocomplete="current-password" />
  );
  const lock = (
    <button type="button" onClick={() => choose(publicKey)}>
      Lock
    </button>
  );
  return (
    <Card title="Key in use" aside={locked ? <Tag>Locked</Tag> : lock}>
      <Facts
        rows={{
          Participant: participant.data ? <Who id={publicKey} /> : label,
          'Public key': <Hash text={publicKey} full />,
        }}
      />
      {isNotFound(participant.error) && (
        <ActionForm
          submit="Register"
          done="Registered."
          act={(client, fields) => client.createParticipant({ name: fields.text('name').trim() })}
        >
          <Field label="This key is not registered yet. Name" name="name" required defaultValue={label} />
        </ActionForm>
      )}
      {locked && (
        <Disclosure title="Unlock">
          <Form submit="Unlock" run={withKey((key) => choose(publicKey, key), 'Unlocked.')}>
            {password}
          </Form>
        </Disclosure>
      )}
      <Disclosure title="Export">
        <Form
          submit="Save the key file"
          run={withKey((key) => download(`${label}.priv`, `${key.toHex()}\n`), 'Exported the key.')}
        >
          <p class="quiet">
            The file is not encrypted, and works with dgc key import. Whoever has it can act as you.
          </p>
          {password}
        </Form>
      </Disclosure>
      <Disclosure title="Remove from this browser">
        <Form submit="Remove the key" danger run={async () => (forget(publicKey), 'Removed the key.')}>
          <Field
            label="I have a copy, or will never need this key again"
            name="sure"
            type="checkbox"
            required
          />
        </Form>
      </Disclosure>
    </Card>
  );
}

export function AccountPage(): VNode {
  const { keys, current, unlocked } = useStore(wallet);
  const [firstVisit] = useState(keys.length === 0);
  const others = keys.filter((key) => key !== current);
  return (
    <Page
      title="Your keys"
      lead="Keys are made in this browser and stored here under your password. Only signatures leave it."
    >
      {!isSecureContext ? (
        <Empty title="Keys need a secure page">
          Browsers offer encryption only over HTTPS or on localhost.
        </Empty>
      ) : (
        <div class="columns even">
          <div class="stack">
            {current ? (
              <CurrentKey key={current.publicKey} stored={current} locked={!unlocked} />
            ) : (
              <Card>
                <Empty title="No key yet">
                  With a key you can create records, report values and answer proposals.
                </Empty>
              </Card>
            )}
            {others.length > 0 && (
              <Card title="Other keys">
                <ul class="rows">
                  {others.map(({ publicKey, label }) => (
                    <li key={publicKey} class="spread">
                      <span>
                        {label} <Hash text={publicKey} />
                      </span>
                      <button type="button" onClick={() => choose(publicKey)}>
                        Use
                      </button>
                    </li>
                  ))}
                </ul>
              </Card>
            )}
          </div>
          <Card title="Add a key">
            <Disclosure title="Make a new key" open={firstVisit}>
              <Form submit="Make key and register" run={createKey}>
                <Field label="Name" name="name" required hint="Public, and permanent." />
                <PasswordFields />
              </Form>
            </Disclosure>
            <Disclosure title="Import a key file">
              <Form submit="Import" run={importKey}>
                <Field
                  label="Key file"
                  name="file"
                  type="file"
                  required
                  hint="A .priv file from dgc or Sawtooth."
                />
                <PasswordFields />
              </Form>
            </Disclosure>
          </Card>
        </div>
      )}
    </Page>
  );
}
