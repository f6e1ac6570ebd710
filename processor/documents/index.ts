import { addDocumentKey } from './add-document-key.js';
import { submitDocument } from './submit-document.js';

export const documentRules = { addDocumentKey, submitDocument };
