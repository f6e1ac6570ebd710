// Our handler, hosted by sawtooth-sdk's own TransactionProcessor.
import { createRequire } from 'node:module';
import { DgcHandler } from 'dgc-ledger/processor';

const require = createRequire(import.meta.url);
// The SDK was written for the interface of zeromq 5.
require('zeromq');
const compatible = require('zeromq/v5-compat');
require.cache[require.resolve('zeromq')].exports = compatible;
const { TransactionProcessor } = require('sawtooth-sdk/processor');

const processor = new TransactionProcessor(process.argv[2]);
processor.addHandler(new DgcHandler());
processor.start();
