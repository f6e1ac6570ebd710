import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { PrivateKey } from '../../client/index.js';
import type { Participant } from '../../client/supply-chain/shapes.js';
import { isNotFound, useApi } from '../core/api.js';
import { SERVER } from '../core/live.js';
import { href } from '../core/router.js';
import { useStore } from '../core/store.js';
import { ActingCard } from '../organisations/acting-card.js';
import { ActionForm, Field, type Fields, Form } from '../parts/forms.js';
import { Card, Disclosure, Empty, Facts, Page, Tag } from '../parts/layout.js';
import { QrCode } from '../parts/qr-code.js';
import { Hash, Who } from '../parts/text.js';
import { readKeyFile, saveKeyFile } from './key-file.js';
import { choose, clientFor, forget, keep, open, type StoredKey, wallet } from './wallet.js';

const KEY_ONLY = 'Make key only';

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
  if (fields.text('choice') === KEY_ONLY) return 'Made the key.';
  await clientFor(key).createParticipant({ name });
  return `Registered as ${name}.`;
}

async function importKey(fields: Fields): Promise<string> {
  const password = passwordIn(fields);
  const { key, label } = await readKeyFile(fields.file('file'), password);
  await keep(key, { label }, password);
  return 'Imported the key.';
}

function CurrentKey({ stored, locked }: { stored: StoredKey; locked: boolean }): VNode {
  const { publicKey, label } = stored;
  const participant = useApi<Participant>('/participants/:key', { key: publicKey });
  async function unlock(fields: Fields): Promise<string> {
    choose(publicKey, await open(stored, fields.text('password')));
    return 'Unlocked.';
  }
  async function exportKey(fields: Fields): Promise<string> {
    await saveKeyFile(stored, fields.text('password'), { plain: fields.text('plain') !== '' });
    return 'Exported the key.';
  }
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
      {stored.needsBackup && (
        <p class="problem">
          <strong>Back up this key now.</strong> It exists only in this browser, and clearing the site's data
          destroys it. Save the key file below, and keep it elsewhere.
        </p>
      )}
      {isNotFound(participant.error) && (
        <ActionForm
          personal
          submit="Register"
          done="Registered."
          act={(client, fields) => client.createParticipant({ name: fields.text('name').trim() })}
        >
          <Field label="This key is not registered yet. Name" name="name" required defaultValue={label} />
        </ActionForm>
      )}
      {locked && (
        <Disclosure title="Unlock">
          <Form submit="Unlock" run={unlock}>
            {password}
          </Form>
        </Disclosure>
      )}
      <Disclosure title="Export" open={stored.needsBackup}>
        <Form submit="Save the key file" run={exportKey}>
          <p class="quiet">
            The file is encrypted with this password, and can be imported in another browser.
          </p>
          {password}
          <Field
            label="Do not encrypt it, as dgc key import needs. Whoever has the file can act as me."
            name="plain"
            type="checkbox"
          />
        </Form>
      </Disclosure>
      <Disclosure title="Join a company">
        <div class="qr">
          <QrCode text={SERVER + href('invite', publicKey)} />
          <p class="quiet">
            Show this to one of its admins, or send them your public key. It holds no secret.
          </p>
        </div>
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
            {current && <ActingCard stored={current} />}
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
              <Form submit={['Make key and register', KEY_ONLY]} run={createKey}>
                <Field
                  label="Name"
                  name="name"
                  required
                  hint="Public and permanent, if you register. A member of a company does not have to."
                />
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
                  hint="A .priv file from dgc or Sawtooth, or an encrypted export, whose password goes below."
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
