import { attest } from './attest.js';
import { bindDid } from './bind-did.js';
import { registerIdentity } from './register-identity.js';
import { revokeAttestation } from './revoke-attestation.js';

export const trustRules = { attest, bindDid, registerIdentity, revokeAttestation };
