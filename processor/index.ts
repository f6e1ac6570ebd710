export { DgcHandler } from './sdk-handler.js';
