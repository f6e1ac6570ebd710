import { createOrganisation } from './create-organisation.js';
import { recoverOrganisation } from './recover-organisation.js';
import { setMember } from './set-member.js';

export const organisationRules = { createOrganisation, recoverOrganisation, setMember };
