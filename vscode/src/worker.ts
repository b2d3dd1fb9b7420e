import { parentPort } from 'node:worker_threads';
import type { Job } from './job';
import { runJob } from './run-job';

// A rejection ends the thread, and reaches the Compiler as its error.
parentPort?.on('message', (job: Job) => void runJob(job).then((outcome) => parentPort?.postMessage(outcome)));
