import { PrivateKey } from '../../client/index.js';
import type { Sealed } from '../../client/sealing.js';
import { decodeText } from '../../family/text.js';
import { download } from '../core/files.js';
import { amend, open, type StoredKey } from './wallet.js';

const MAX_KEY_FILE_BYTES = 4096;
const FORMAT = 'dgc key 1';

/** The password is asked for an encrypted file too: a backup is worthless to someone who has forgotten it. */
export async function saveKeyFile(
  stored: StoredKey,
  password: string,
  { plain }: { plain: boolean },
): Promise<void> {
  const key = await open(stored, password);
  const { label, publicKey, encrypted, salt, iv, tag } = stored;
  if (plain) download(`${label}.priv`, `${key.toHex()}\n`);
  else
    download(
      `${label}.key.json`,
      `${JSON.stringify({ format: FORMAT, publicKey, encrypted, salt, iv, tag }, null, 2)}\n`,
    );
  amend(publicKey, { needsBackup: false });
}

function sealedIn(text: string): Sealed {
  try {
    const { format, encrypted, salt, iv, tag } = JSON.parse(text) as Sealed & { format: string };
    if (
      format === FORMAT &&
      [encrypted, salt, iv, tag].every((part) => typeof part === 'string' && atob(part))
    )
      return { encrypted, salt, iv, tag };
  } catch {
    // One sentence serves for whatever is wrong with it.
  }
  throw new Error('This file is damaged, or is not a key that the explorer exported.');
}

export async function readKeyFile(file: File, password: string): Promise<{ key: PrivateKey; label: string }> {
  const text = decodeText(new Uint8Array(await file.slice(0, MAX_KEY_FILE_BYTES).arrayBuffer())) ?? '';
  const key = text.trimStart().startsWith('{')
    ? await open(sealedIn(text), password)
    : PrivateKey.fromHex(text);
  return { key, label: file.name.replace(/\.(priv|key\.json)$/, '') };
}
