import { createHash, randomUUID } from 'node:crypto';
import { p256 } from '@noble/curves/nist.js';
import { CompactSign, exportJWK, generateKeyPair } from 'jose';

export const sha256 = (data) => createHash('sha256').update(data).digest('hex');

/** Signs with jose, as an outside party would. */
export async function outsideSigner(alg = 'ES256') {
  const { privateKey, publicKey } = await generateKeyPair(alg, { extractable: true });
  const jwk = await exportJWK(publicKey);
  const sign = (header = {}, content = randomUUID()) =>
    new CompactSign(Buffer.from(sha256(content)))
      .setProtectedHeader({
        alg,
        cty: 'text/plain',
        crit: ['sigt', 'ver', 'prevs'],
        sigt: 1000,
        ver: 1,
        prevs: [],
        ...(!header.kid && { jwk }),
        ...header,
      })
      .sign(privateKey, { crit: { sigt: true, ver: true, prevs: true } });
  return { jwk, privateJwk: { ...(await exportJWK(privateKey)), alg }, sign };
}

/** Other spellings of a compact ES256 JWS, none of which needs its key. */
export function respellings(jws) {
  const [header, payload, signature] = jws.split('.');
  const { r, s } = p256.Signature.fromBytes(Buffer.from(signature, 'base64url'));
  const negated = Buffer.from(new p256.Signature(r, p256.Point.Fn.ORDER - s).toBytes()).toString('base64url');
  const own = { protected: header, signature };
  return {
    negated: [header, payload, negated].join('.'),
    flattened: JSON.stringify({ payload, ...own }),
    spaced: `${JSON.stringify({ ...own, payload }, null, 2)}\n`,
    escaped: JSON.stringify({ payload, ...own }).replace('"eyJ', '"\\u0065yJ'),
    annotated: JSON.stringify({ payload, ...own, header: { dgc_record: 'other' }, more: 1 }),
    general: JSON.stringify({ payload, signatures: [own, { signature: 'AAAA' }] }),
  };
}

/** Adds a document to a batch with none of the client's checks, as 0.1.0 did. */
export function submitUnchecked(batch, fields) {
  const body = { network: 'default', recordId: '', reportedProperty: '', ...fields };
  return batch.perform(() => ({ name: 'submitDocument', body }));
}

/** Headers signed as the FIDES specification shows: with no nonce, and over no body. */
export function bareSignature(key, url, created = Math.floor(Date.now() / 1000)) {
  const covered = {
    '@method': 'POST',
    '@target-uri': url,
    '@authority': new URL(url).host,
    'content-type': 'application/json',
  };
  const names = Object.keys(covered).map((name) => `"${name}"`);
  const input = `(${names.join(' ')});created=${created};expires=${created + 300};keyid="${key.did}";alg="ed25519"`;
  const base = Object.entries({ ...covered, '@signature-params': input }).map(
    ([name, value]) => `"${name}": ${value}`,
  );
  const signature = Buffer.from(key.sign(Buffer.from(base.join('\n')))).toString('base64');
  return {
    'content-type': 'application/json',
    'signature-input': `sig1=${input}`,
    signature: `sig1=:${signature}:`,
  };
}

/** As the FIDES SDK saves a key that has no password. */
export function plainKeyFile(key) {
  return {
    did: key.did,
    encrypted: false,
    data: { privateKey: Buffer.from(key.toSeed()).toString('base64') },
  };
}

export function auditEvent(fields = {}) {
  const time = '2026-01-01T00:00:00Z';
  const form = {
    responseId: 'resp',
    definitionUrl: 'https://forms.example/a',
    definitionVersion: '1',
    actor: { kind: 'system' },
    source: { kind: 'api' },
  };
  return {
    eventId: randomUUID(),
    eventType: 'draft.saved',
    occurredAt: time,
    recordedAt: time,
    ...form,
    ...fields,
  };
}

export function change(op, path, more = {}) {
  return { op, path, valueClass: 'user-input', ...more };
}

export function attaching(attachment_id, prior_binding_hash = null, content = 'bytes') {
  const hash = `sha256:${sha256(content)}`;
  const file = {
    slot_path: 'file',
    media_type: 'text/plain',
    byte_length: content.length,
    attachment_sha256: hash,
    payload_content_hash: hash,
    filename: null,
  };
  return {
    eventType: prior_binding_hash ? 'attachment.replaced' : 'attachment.added',
    changes: [change('add', 'file')],
    attachmentBinding: { attachment_id, ...file, prior_binding_hash },
  };
}

export function detaching(priorAttachmentBindingHash) {
  return { eventType: 'attachment.removed', changes: [change('remove', 'file')], priorAttachmentBindingHash };
}
